import { colour } from "../../options/kinds.js";
import { type GivenOptions, parseOption, UsageError } from "../../options/read.js";
import type { Settings } from "../../options/table.js";
import { colourCode } from "../../text/colour.js";
import { quote } from "../../text/escape.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { hasDataOnStdin, isCopyable, isMissingPath } from "./guesses.js";
import { type Arguments, isOftenSplit } from "./normalise.js";
import { LARGEST_BUFFER } from "./settings.js";

/** Warns of what is allowed but probably not meant. Throws a UsageError where that would leave stdin unread. */
export function checkLikelyMistakes(
  { operands, overflowed, missingPath }: Arguments,
  given: GivenOptions,
  settings: Settings,
  ui: StderrUi,
): void {
  if (overflowed && !settings.exec) checkOverflow(overflowed, operands, ui);
  if (missingPath)
    ui.log("WARNING", `there is no file ${quote(missingPath, 200)}, so it is taken as text; if it is, use quotes`);
  if (given.total?.text.trim() === "")
    ui.log("WARNING", "--total is empty, so the total is unknown; check what computes it");
  if (settings.bufSize && given.bufSize && Number(parseOption("bufSize", given.bufSize)) > LARGEST_BUFFER)
    ui.log("WARNING", "--buf_size is lowered to its limit, 64M");
  if (settings.colour && !colourCode(settings.colour)) {
    ui.log("WARNING", `there is no colour ${quote(settings.colour)}, so the bar is plain; use ${colour.expected}`);
  }
}

/** A stray word after an option would be taken for a file, and the data on stdin would go unread. */
function checkOverflow(flag: string, operands: string[], ui: StderrUi): void {
  const [word = ""] = operands;
  // A missing file leaves stdin alone, since that may be the list of a loop.
  if (!hasDataOnStdin() || isMissingPath(word)) return;
  if (!operands.some(isCopyable)) {
    throw new UsageError(
      `${quote(word)} is neither a file to copy nor a value that ${flag} takes; give ${flag} one value, in quotes if it has spaces`,
    );
  }
  if (!isOftenSplit(flag)) return;
  const fix =
    flag === "--total"
      ? "if it came from wc or du, give --total the number alone"
      : `if it belongs to ${flag}, give that one value, in quotes`;
  ui.log("WARNING", `copying ${quote(word)} instead of stdin; ${fix}; if it is meant, put -- before the files`);
}
