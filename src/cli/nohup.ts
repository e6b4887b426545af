import { readFileSync } from "node:fs";
import { stderr } from "./stderr.js";

/**
 * Whether we were told to outlive the terminal. Node forgets an ignored SIGHUP before any script runs, so this goes by
 * the traces that nohup leaves on Linux: the shell's note of the command that it ran, or a parent that ignores it too.
 */
export function isUnderNohup(): boolean {
  try {
    const hasTerminal =
      !stderr.isTTY && /\) \S \d+ \d+ \d+ [1-9][^)]*$/.test(readFileSync("/proc/self/stat", "latin1"));
    if (!hasTerminal) return false;
    return (
      /(?:^|\/)nohup$/.test(process.env._ ?? "") ||
      /^SigIgn:.*[13579bdf]$/m.test(readFileSync(`/proc/${process.ppid}/status`, "latin1"))
    );
  } catch {
    return false;
  }
}
