import { delimiter, join } from "node:path";
import { kindOf } from "../../system/file-kind.js";
import { escapeControls, quote } from "../../text/escape.js";
import { shellWord } from "../../text/shell-word.js";
import { normalise } from "./normalise.js";

/** The line to write, if the first operand is no file but a command on PATH. */
export function adviceToExec(argv: readonly string[]): string | undefined {
  const at = argv.findIndex((_, index) => normalise(argv.slice(0, index + 1)).operands.length > 0);
  const name = argv[at];
  const before = argv.slice(0, at).filter((word) => word !== "--");
  if (!name || kindOf(name) !== undefined || before.includes("--exec") || !isOnPath(name)) return undefined;
  const line = ["tqdm", ...before, "--exec", "--", ...argv.slice(at)].map(shellWord).join(" ");
  return `there is no file ${quote(name)}; to run that command, write: ${escapeControls(line.slice(0, 1000))}`;
}

function isOnPath(name: string): boolean {
  const folders = name.includes("/") ? [] : (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => kindOf(join(folder, name)) === "file");
}
