import { currentSurface } from "../../display/choose.js";
import type { Output } from "../../display/display.js";
import { outputFor } from "../../display/standard-output.js";
import { sharesTerminal } from "../../system/terminal.js";

/** Prints a line above the bars: to stdout, or to `file`. */
export function write(text: unknown = "", { file }: { file?: Output } = {}): void {
  const line = `${text}\n`;
  if (file || sharesTerminal(1)) currentSurface(outputFor(file)).print(line);
  else process.stdout.write(line);
}
