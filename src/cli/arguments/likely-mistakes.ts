import { fstatSync } from "node:fs";
import { colour } from "../../options/kinds.js";
import { type GivenOptions, UsageError } from "../../options/read.js";
import type { Settings } from "../../options/table.js";
import { colourCode } from "../../text/colour.js";
import { quote } from "../../text/escape.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { type Arguments, isCopyable, isOftenSplit, isStdinPiped } from "./normalise.js";
import { LARGEST_BUFFER } from "./settings.js";

/** Warns of what is allowed but probably not meant. Throws a UsageError where that would leave stdin unread. */
export function checkLikelyMistakes(
  { operands, overflowed }: Arguments,
  given: GivenOptions,
  settings: Settings,
  ui: StderrUi,
): void {
  if (overflowed && !settings.exec) checkOverflow(overflowed, operands, ui);
  if (given.total?.text.trim() === "")
    ui.log("WARNING", "--total is empty, so the total is unknown; check what computes it");
  if ((settings.bufSize ?? 0) > LARGEST_BUFFER) ui.log("WARNING", "--buf_size is lowered to its limit, 64M");
  if (settings.colour && !colourCode(settings.colour)) {
    ui.log("WARNING", `there is no colour ${quote(settings.colour)}, so the bar is plain; use ${colour.expected}`);
  }
}

/** A stray word after an option would be taken for a file, and the data on stdin would go unread. */
function checkOverflow(flag: string, operands: string[], ui: StderrUi): void {
  const [word = ""] = operands;
  if (!isStdinPiped() && !fstatSync(0).isFile()) return;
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
