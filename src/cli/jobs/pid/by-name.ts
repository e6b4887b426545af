import { basename } from "node:path";
import { allProcesses, ancestors, argumentsOf, processStat, userOf } from "../../../system/proc.js";

/** This user's running processes of that name. tqdm leaves out itself and whatever started it, which would never end. */
export function processesNamed(name: string): number[] {
  const ours = new Set([process.pid, ...ancestors()]);
  // /proc is read as latin1.
  const wanted = Buffer.from(name).toString("latin1");
  return allProcesses().filter(
    (pid) => !ours.has(pid) && userOf(pid) === process.geteuid?.() && namesOf(pid).includes(wanted),
  );
}

export function isTqdm(pid: number): boolean {
  return namesOf(pid).some((name) => /^tqdm(?:$|[.-])/.test(name));
}

/** The kernel's name for the process, which is cut at 15 bytes, the name that it was started by, and its script's. */
function namesOf(pid: number): string[] {
  const stat = processStat(pid);
  if (!stat || stat.hasExited) return [];
  const [program = "", script = ""] = argumentsOf(pid).map((word) => basename(word));
  const isInterpreter = /^(?:node|bun|python[\d.]*|perl|ruby|(?:ba|da|k|z)?sh)$/.test(program);
  return [stat.name, program, ...(isInterpreter ? [script] : [])];
}
