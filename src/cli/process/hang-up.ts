import { processStat, signalAction } from "../../system/proc.js";
import { stderr } from "./stderr.js";

const SIGHUP = 1;

/**
 * Whether we were told to outlive the terminal. Node forgets an ignored SIGHUP before any script runs, so this goes by
 * the traces that nohup leaves on Linux: the shell's note of the command that it ran, or a parent that ignores it too.
 */
export function isUnderNohup(): boolean {
  if (stderr.isTTY || !processStat("self")?.terminal) return false;
  return /(?:^|\/)nohup$/.test(process.env._ ?? "") || signalAction(process.ppid, SIGHUP) === "ignored";
}
