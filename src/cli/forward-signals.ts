import { type ChildProcess, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { FATAL_SIGNALS } from "./signals.js";

const WITNESS_WAIT_MS = 100;

/**
 * Passes signals on to the child, but not those that reached it already. Ctrl-C goes to the whole process group, and
 * many programs take a second one for "skip the clean-up". Node can't tell who sent a signal, so an idle `cat` in the
 * same group is the witness: if it dies too, everyone got it.
 */
export function forwardSignals(child: ChildProcess): void {
  let witness = newWitness();
  const signals: NodeJS.Signals[] =
    process.platform === "win32" ? ["SIGINT"] : [...FATAL_SIGNALS, "SIGUSR1", "SIGUSR2"];
  for (const signal of signals) {
    process.on(signal, async () => {
      const fatal = await Promise.race([witness, sleep(WITNESS_WAIT_MS)]);
      if (fatal) witness = newWitness();
      if (fatal !== signal) child.kill(signal);
    });
  }
}

/** Resolves to the signal that killed it. It ends by itself when we do. */
function newWitness(): Promise<NodeJS.Signals | null> {
  const witness = spawn("sh", ["-c", "ulimit -c 0; exec cat"], { stdio: ["pipe", "ignore", "ignore"] }).on(
    "error",
    () => {},
  );
  return new Promise((resolve) => witness.on("exit", (_, signal) => resolve(signal)));
}
