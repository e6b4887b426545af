import { closeSync } from "node:fs";
import type { Outcome } from "../../run/ending.js";
import { attempt } from "../../system/attempt.js";
import { sleep } from "../../system/clock.js";
import { hasLoadedLibc, linuxLibc, posixLibc } from "../../system/libc.js";
import { isInSignalHandler, threadIds } from "../../system/proc.js";
import { closeStandard } from "./close-standard.js";
import { describeError } from "./errors.js";
import { stderr, whileStderrMoves } from "./stderr.js";

const DUMPING_CORE = "QUIT ILL TRAP ABRT BUS FPE SEGV XCPU XFSZ SYS".split(" ").map((name) => `SIG${name}`);
/** Windows has no number for it. */
const SIGPIPE = 13;
const PR_SET_DUMPABLE = 4;
const PATIENCE_SECONDS = 1;
const LONGEST_HOOKS_MS = 5000;
const LONGEST_HANDLER_MS = 200;

/** How far tqdm is with exiting. */
const shutdown: {
  hooks: ((outcome: Outcome) => unknown)[];
  signal?: NodeJS.Signals;
  finishing?: Promise<never>;
  /** Set if a thread may be stuck in a read or a write, with the descriptor of a command that it reads. */
  abandonedCopy?: { input: number | undefined };
  /** Set once stdout is closed, with the code of the error that this gave. */
  closedOutput?: { code: string | undefined };
} = { hooks: [] };

export function beforeExit(hook: (outcome: Outcome) => unknown): void {
  shutdown.hooks.push(hook);
}

/** From now on the process dies by this signal, whatever else becomes of the job. */
export function noteFatalSignal(signal: NodeJS.Signals): void {
  shutdown.signal ??= signal;
}

/** The job has given up on its copy, so the exit must not wait for it. */
export function noteAbandonedCopy(input: number | undefined): void {
  shutdown.abandonedCopy = { input };
}

/** A call to a disk has not returned, so the exit must not wait for it. */
export function noteStuckCall(): void {
  shutdown.abandonedCopy ??= { input: undefined };
}

/** As a shell reports it. */
export function exitStatusOf(outcome: Outcome): number {
  if (typeof outcome === "number") return outcome;
  const { signals } = (require("node:os") as typeof import("node:os")).constants;
  return 128 + (signals[outcome] ?? SIGPIPE);
}

export function isCopyAbandoned(): boolean {
  return shutdown.abandonedCopy !== undefined;
}

/** Resolves once the listeners have heard of every signal that has arrived. */
export async function receivePendingSignals(): Promise<void> {
  // Any thread may be given a signal, as after `kill %1` on a stopped job, and may not have told the event loop yet.
  for (let waitedMs = 0; waitedMs < LONGEST_HANDLER_MS && threadIds().some(isInSignalHandler); waitedMs++)
    await sleep(1);
  await pollSignals();
}

/** Ends the process once stderr has taken the last frame, or has shown that it never will. */
export function exit(outcome: Outcome): Promise<never> {
  shutdown.finishing ??= finish(outcome);
  return shutdown.finishing;
}

/** Some file systems, such as NFS, report a failed write only now. */
export function closeOutput(): string | undefined {
  shutdown.closedOutput ??= { code: closeStandard(1) };
  const { code } = shutdown.closedOutput;
  return code && code !== "EBADF" && code !== "EINTR" ? describeError(code) : undefined;
}

async function finish(outcome: Outcome): Promise<never> {
  const timeout = sleep(LONGEST_HOOKS_MS);
  // Run hooks in reverse order, so that a hook can still print before the meter's display is closed.
  for (const hook of shutdown.hooks.toReversed())
    await Promise.race([(async () => hook(outcome))().catch(() => {}), timeout]);
  let isDrained = await whileStderrMoves(PATIENCE_SECONDS);
  const failure = typeof outcome === "number" ? closeOutput() : undefined;
  if (failure) {
    stderr.write(`tqdm: can't write the output: ${failure}\n`);
    isDrained = await whileStderrMoves(PATIENCE_SECONDS);
  }
  await pollSignals();
  const last = shutdown.signal ?? (failure ? outcome || 1 : outcome);
  if (typeof last === "string") return dieBy(last);
  // At exit Node resets the modes of the terminals that it still has open, while `less` may be using them.
  closeStandard(0);
  closeStandard(2);
  return isDrained ? exitWithListeners(last) : exitAtOnce(last);
}

/** koffi's own clean-up syncs stdout and stderr, and never returns if that fails. Only a coverage report needs a full exit. */
function exitWithListeners(status: number): Promise<never> {
  const mayExitFully = !hasLoadedLibc() || process.env.NODE_V8_COVERAGE;
  if (mayExitFully && !isCopyAbandoned()) return process.exit(status);
  process.emit("exit", status);
  return exitAtOnce(status);
}

/** The first `setImmediate` may belong to a pass of the event loop that polled before the signal came; the second can't. */
async function pollSignals(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
}

/** Dying by the signal, rather than with a status, is what lets a shell stop the script or loop that ran us. */
function dieBy(signal: NodeJS.Signals): Promise<never> {
  process.emit("exit", 1);
  try {
    // Adding a listener and removing it restores the default action, even for SIGPIPE, which Node ignores.
    if (signal !== "SIGKILL") process.on(signal, () => {}).removeAllListeners(signal);
    if (!DUMPING_CORE.includes(signal) || forbidCoreFile()) process.kill(process.pid, signal);
  } catch {
    // Windows has few signals.
  }
  // Process 1 of a container can't be killed from inside.
  closeOutput();
  closeStandard(0);
  closeStandard(2);
  return exitAtOnce(exitStatusOf(signal));
}

/**
 * Stops tqdm from dumping core, since its core file would overwrite that of its child or of another stage. Returns
 * whether it worked.
 */
function forbidCoreFile(): boolean {
  return linuxLibc()?.prctl(PR_SET_DUMPABLE, 0) === 0;
}

/** `process.exit` waits for reads and writes that are under way, which may be for ever. */
async function exitAtOnce(status: number): Promise<never> {
  if (process.platform !== "win32") posixLibc()?._exit(status);
  const input = shutdown.abandonedCopy?.input;
  if (input !== undefined) attempt(() => closeSync(input));
  if (process.platform === "linux") await interruptThreads();
  return process.exit(status);
}

/**
 * A blocked read or write starts again after a signal, and by now its descriptor is closed or leads to /dev/null, so it ends.
 * Linux hands a signal to the very thread whose id it was sent to.
 */
async function interruptThreads(): Promise<void> {
  process.setMaxListeners(0);
  for (const thread of threadIds()) {
    // One at a time, since two signals that are pending at once count as one.
    await new Promise((resolve) => {
      process.on("SIGURG", resolve);
      setTimeout(resolve, PATIENCE_SECONDS * 1000);
      try {
        process.kill(thread, "SIGURG");
      } catch {
        resolve("the thread has ended");
      }
    });
  }
}
