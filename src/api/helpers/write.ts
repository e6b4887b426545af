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
  if (!file && !sharesTerminal(1)) return void process.stdout.write(line);
  const displays = processState.displaysFor(file);
  const { shared } = displays;
  if (!file || processState.isStandard(displays)) return shared.print(line);
  shared.hold();
  try {
    file.write(line);
  } finally {
    shared.release(line);
  }
}
