import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";
import { sleep } from "../system/clock.js";
import { executableOf, signalAction } from "../system/proc.js";
import { spawn } from "../system/spawn.js";
import type { Process } from "./process.js";

const SENTINEL_WAIT_MS = 100;

/**
 * Returns the way to pass a signal on to the command, unless it has reached the command already. Ctrl-C goes to the whole
 * process group, and many programs take a second one for "skip the clean-up". Node can't tell who sent a signal, so an
 * idle process in the same group serves as a sentinel: if it dies too, everyone got the signal.
 */
export function forwarderTo(command: Process): (signal: NodeJS.Signals) => void {
  // A console sends Ctrl-C to all its processes, and `kill` there would end the command with no clean-up.
  if (process.platform === "win32") return () => {};
  let sentinel = newSentinel();
  return async (signal) => {
    const fatal = await Promise.race([sentinel, sleep(SENTINEL_WAIT_MS)]);
    if (fatal) sentinel = newSentinel();
    if (fatal !== signal && (signal !== "SIGUSR1" || wantsSigusr1(command))) command.kill(signal);
  };
}

/**
 * People send SIGUSR1 to see the meter. It would kill a command that has no handler, and open Node's debugger. A command that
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
