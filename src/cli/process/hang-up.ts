// Node forgets an ignored SIGHUP before any script runs, so whether to outlive the terminal has to be worked out.
import { sleepSync } from "../../system/clock.js";
import { signalAction } from "../../system/proc.js";
import { hasControllingTerminal, isControllingTerminal } from "../../system/terminal.js";
import { stderr } from "./stderr.js";

const SIGHUP = 1;
const SHELL_EXIT_MS = 500;

/** Call it at the start, with the data's descriptors. Returns the way to ask whether to ignore a SIGHUP that has come. */
export function watchForHangUp(data: readonly number[]): () => boolean {
  if (isUnderNohup()) return () => true;
  const canDoWithout = ![2, ...data].some(isControllingTerminal) && hasControllingTerminal();
  return () => canDoWithout && isTerminalGoing();
}

/** zsh and fish signal their jobs before they exit. This blocks, so that the job can't end as done meanwhile. */
function isTerminalGoing(): boolean {
  for (let waitedMs = 0; waitedMs < SHELL_EXIT_MS && hasControllingTerminal(); waitedMs += 10) sleepSync(10);
  return !hasControllingTerminal();
}

/** Goes by the traces that nohup leaves: the shell's note of the command that it ran, or on Linux a parent that ignores it too. */
export function isUnderNohup(): boolean {
  if (stderr.isTTY || !hasControllingTerminal()) return false;
  return /(?:^|\/)nohup$/.test(process.env._ ?? "") || signalAction(process.ppid, SIGHUP) === "ignored";
}
