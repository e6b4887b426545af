import { isTerminal } from "../system/terminal.js";
import { currentSurface } from "./choose.js";
import { DescriptorOutput } from "./descriptor-output.js";
import type { Output } from "./display.js";

const outputs = new Map<number, DescriptorOutput>();
const guarded = new WeakSet<Output>();
const warnings = new Set<string>();
let warn = (message: string): void => currentSurface(outputFor(null)).print(`tqdm: ${message}\n`);

/** The output for a `file` option. The process's terminal is one output, however it is named. */
export function outputFor(file: Output | null | undefined): Output {
  if (!file) return standardOutput(2);
  const stream = file as Output & Partial<NodeJS.EventEmitter> & { fd?: number };
  if (stream.isTTY && (stream.fd === 1 || stream.fd === 2)) return standardOutput(isTerminal(2) ? 2 : 1);
  // A stream reports a failed write as an event, which would end the process if nobody listened.
  if (!guarded.has(file)) stream.on?.("error", () => {});
  guarded.add(file);
  return file;
}

/** Says what went wrong beside the job, without disturbing the bars. */
export function warnOnce(message: string, topic = message): void {
  if (!warnings.has(topic)) warn(message);
  warnings.add(topic);
}

export function redirectWarnings(to: (message: string) => void): void {
  warn = to;
}

function standardOutput(fd: number): DescriptorOutput {
  const output = outputs.get(fd) ?? new DescriptorOutput(fd);
  outputs.set(fd, output);
  return output;
}
