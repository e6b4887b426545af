import type { Output } from "../../display/display.js";
import { processState } from "../../runtime/process-state.js";
import { sharesTerminal } from "../../system/terminal.js";

export interface WriteOptions {
  /** Default: stdout. */
  file?: Output | undefined;
}

/** Prints a line above the bars: to stdout, or to `file`. It is the program's own output, and so are its errors. */
export function write(text: unknown = "", { file }: WriteOptions = {}): void {
  const line = `${text}\n`;
  if (!file && !sharesTerminal(1)) {
    process.stdout.write(line);
    return;
  }
  const displays = processState.displaysFor(file);
  if (!file || processState.isStandard(displays)) displays.bar.print(line);
  else displays.bar.withTurn(line, () => file.write(line));
}
