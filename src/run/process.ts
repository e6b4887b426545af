import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";
import { succeeds } from "../system/attempt.js";
import { linuxLibc } from "../system/libc.js";
import type { Outcome } from "./ending.js";

const WNOHANG = 1;
const WUNTRACED = 2;
const STOPPED = 0x7f;
const SIGNAL_BITS = 0x7f;
const POLL_MS = 1000;

/** A process that we have started. */
export interface Process {
  pid: number | undefined;
  /** Does nothing once it has ended. */
  kill(signal: NodeJS.Signals): void;
  /** Rejects if it could not be started. */
  ended: Promise<Outcome>;
}

/** Node reports a death by a real-time signal as status 0, so where it can, this asks the kernel in Node's place. */
export function followProcess(child: ChildProcess): Process {
  const { pid } = child;
  const handle: { close?(): void } | undefined = Reflect.get(child, "_handle");
  const waitpid = linuxLibc()?.waitpid;
  if (pid === undefined || !waitpid || !handle?.close || process.versions.bun)
    return { pid, kill: (signal) => child.kill(signal), ended: endByNode(child) };
  // Node stops waiting for the process, which runs on.
  handle.close();
  let hasEnded = false;
  const ended = new Promise<Outcome>((resolve) => {
    const poll = (): void => {
      const status = new Int32Array(1);
      if (waitpid(pid, status, WNOHANG | WUNTRACED) !== pid) return;
      if (((status[0] ?? 0) & 0xff) === STOPPED) return followStop((status[0] ?? 0) >> 8);
      hasEnded = true;
      clearInterval(timer);
      process.off("SIGCHLD", poll);
      resolve(decodeStatus(status[0] ?? 0));
    };
    // A signal's listener doesn't keep us alive.
    const timer = setInterval(poll, POLL_MS);
    process.on("SIGCHLD", poll);
    poll();
  });
  return { pid, kill: (signal) => !hasEnded && succeeds(() => process.kill(pid, signal)), ended };
}

/** A program that reads Ctrl-Z as a key, as Node's prompt does, stops only itself. The shell is waiting for us to stop. */
function followStop(signal: number): void {
  if (signal === constants.signals.SIGTSTP) process.kill(process.pid, "SIGTSTP");
}

function endByNode(child: ChildProcess): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    child.on("exit", (status, signal) => resolve(signal ?? status ?? 1));
    child.on("error", (error: NodeJS.ErrnoException) => {
      // On Windows a missing command shows only once cmd.exe has run.
      if (child.pid === undefined || error.code === "ENOENT") reject(error);
    });
  });
}

function decodeStatus(status: number): Outcome {
  const signal = status & SIGNAL_BITS;
  if (signal === 0) return (status >> 8) & 0xff;
  const names = Object.keys(constants.signals) as NodeJS.Signals[];
  return names.find((name) => constants.signals[name] === signal) ?? 128 + signal;
}
