import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { sleep } from "../../../system/clock.js";
import { executableOf, signalAction } from "../../../system/proc.js";
import { noteFatalSignal } from "../../process/exit.js";
import { watchForHangUp } from "../../process/hang-up.js";
import { FATAL_SIGNALS } from "../../process/signals.js";
import type { Process } from "./exit-status.js";

const SENTINEL_WAIT_MS = 100;

/**
 * Passes signals on to the child, but not those that reached it already. Ctrl-C goes to the whole process group, and
 * many programs take a second one for "skip the clean-up". Node can't tell who sent a signal, so an idle process in the
 * same group serves as a sentinel: if it dies too, everyone got the signal.
 *
 * `onKey` is called for a signal that may have been typed. Returns the way to wait until every signal so far has been dealt with.
 */
export function forwardSignals(child: Process, onKey: () => void): () => Promise<unknown> {
  if (process.platform === "win32") return outliveCtrlC(child);
  const survivesHangUp = watchForHangUp([]);
  let sentinel = newSentinel();
  let forwarding: Promise<unknown> = Promise.resolve();
  const forward = async (signal: NodeJS.Signals): Promise<void> => {
    const fatal = await Promise.race([sentinel, sleep(SENTINEL_WAIT_MS)]);
    if (fatal) sentinel = newSentinel();
    if (fatal === signal || (signal === "SIGUSR1" && !wantsSigusr1(child))) return;
    if (signal === "SIGHUP" && survivesHangUp()) return;
    // With the command gone, the signal is ours to die by.
    if (!child.kill(signal) && signal !== "SIGUSR1") noteFatalSignal(signal);
  };
  for (const signal of [...FATAL_SIGNALS, "SIGUSR1", "SIGUSR2"] as const) {
    process.on(signal, () => {
      if (signal === "SIGINT" || signal === "SIGQUIT") onKey();
      forwarding = Promise.all([forwarding, forward(signal)]);
    });
  }
  return () => forwarding;
}

/** Keeps the signals that come before `forwardSignals` for it, provided that the event loop doesn't turn meanwhile. */
export function holdSignals(): void {
  if (process.platform !== "win32") for (const signal of FATAL_SIGNALS) process.on(signal, () => {});
}

/** A console sends Ctrl-C to all its processes, and `kill` there would end the child with no clean-up. */
function outliveCtrlC(child: Process): () => Promise<unknown> {
  for (const signal of ["SIGINT", "SIGBREAK"] as const) process.on(signal, () => {});
  const onEnd = (): void => {
    for (const signal of ["SIGINT", "SIGBREAK"] as const) process.on(signal, () => noteFatalSignal(signal));
  };
  child.ended.then(onEnd, onEnd);
  return async () => {};
}

/**
 * People send it to see the meter. It would kill a command that has no handler, and open Node's debugger. A command that
 * catches even SIGVTALRM catches them all, only to clean up and die, as bash does once it has an EXIT trap.
 */
function wantsSigusr1({ pid = 0 }: Process): boolean {
  const catches = (signal: NodeJS.Signals): boolean => signalAction(pid, constants.signals[signal]) === "caught";
  return catches("SIGUSR1") && !catches("SIGVTALRM") && !/\/node[^/]*$/.test(executableOf(pid) ?? "");
}

/** Resolves to the signal that killed it. It ends by itself when we do. */
function newSentinel(): Promise<NodeJS.Signals | null> {
  const start = (file: string, ...args: string[]): ChildProcess =>
    spawn(file, args, { stdio: ["pipe", "ignore", "ignore"], env: { PATH: process.env.PATH } }).on("error", () => {});
  const shell = start("sh", "-c", "ulimit -c 0; command -v cat && exec cat; read -r line");
  // A container may have no shell.
  const sentinel = shell.pid ? shell : start(process.execPath, "-e", 'process.on("SIGUSR1", () => {}).stdin.resume()');
  return new Promise((resolve) => sentinel.on("exit", (_, signal) => resolve(signal)));
}
