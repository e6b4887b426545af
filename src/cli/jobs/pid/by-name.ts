import { basename } from "node:path";
import { allProcesses, ancestors, argumentsOf, liveThreadOf, processStat, userOf } from "../../../system/proc.js";

/**
 * This user's running processes of that name. It leaves out tqdm's own ancestors, and any other `tqdm --pid`, since
 * each would wait for the other.
 */
export function processesNamed(name: string): number[] {
  const ours = new Set([process.pid, ...ancestors()]);
  // /proc is read as latin1.
  const wanted = Buffer.from(name).toString("latin1");
  return allProcesses().filter(
    (pid) => !ours.has(pid) && userOf(pid) === process.geteuid?.() && namesOf(pid).includes(wanted) && !isWatching(pid),
  );
}

export function isTqdm(pid: number): boolean {
  return namesOf(pid).some((name) => /^tqdm(?:$|[.-])/.test(name));
}

function isWatching(pid: number): boolean {
  return isTqdm(pid) && argumentsOf(pid).some((word) => /^--?pid(?:=|$)/.test(word));
}

/** The kernel's name for the process, which is cut at 15 bytes, the name that it was started by, and its script's. */
function namesOf(pid: number): string[] {
  const stat = processStat(pid);
  if (!stat || stat.hasExited) return [];
  const [program = "", script = ""] = argumentsOf(liveThreadOf(pid)).map((word) => basename(word));
  const isInterpreter = /^(?:node|bun|python[\d.]*|perl|ruby|(?:ba|da|k|z)?sh)$/.test(program);
  return [stat.name, program, ...(isInterpreter ? [script] : [])];
}
