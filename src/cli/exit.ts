import { closeSync, existsSync, openSync } from "node:fs";
import { loadLibc } from "../pipe/libc.js";
import { describeError } from "./errors.js";
import { stderr, whileStderrMoves } from "./stderr.js";

/** An exit status, or the signal to die by. */
export type Outcome = number | NodeJS.Signals;

const PATIENCE_SECONDS = 1;
const LONGEST_FAREWELL_MS = 5000;
const farewells: ((outcome: Outcome) => Promise<unknown>)[] = [];
let closing: { code: string | undefined } | undefined;

export function beforeExit(farewell: (outcome: Outcome) => Promise<unknown>): void {
  farewells.push(farewell);
}

/** Ends the process once stderr has taken the last frame, or has shown that it never will. */
export async function exit(outcome: Outcome): Promise<never> {
  const patience = new Promise((resolve) => setTimeout(resolve, LONGEST_FAREWELL_MS));
  // The latest first: it may still have something to say on the stage.
  for (const farewell of farewells.toReversed()) await Promise.race([farewell(outcome), patience]);
  let isDrained = await whileStderrMoves(PATIENCE_SECONDS);
  if (typeof outcome === "string") return dieBy(outcome);
  const failure = closeOutput();
  if (failure) {
    stderr.write(`tqdm: can't write the output: ${failure}\n`);
    isDrained = await whileStderrMoves(PATIENCE_SECONDS);
  }
  const status = failure ? outcome || 1 : outcome;
  // At exit Node resets the modes of the terminals it still has open, under the feet of `less`.
  for (const fd of [0, 2]) closeQuietly(fd);
  return isDrained ? process.exit(status) : exitAtOnce(status);
}

/** Dying by the signal, rather than with a status, is what lets a shell stop the script or loop that ran us. */
function dieBy(signal: NodeJS.Signals): never {
  process.emit("exit", 1);
  try {
    // Adding a listener and removing it restores the default action, even for SIGPIPE, which Node ignores.
    if (signal !== "SIGKILL") process.on(signal, () => {}).removeAllListeners(signal);
    process.kill(process.pid, signal);
  } catch {
    // Windows has few signals.
  }
  // Process 1 of a container can't be killed from inside.
  const { signals } = (require("node:os") as typeof import("node:os")).constants;
  return exitAtOnce(128 + (signals[signal] ?? 13));
}

/** `process.exit` waits for reads and writes that are under way, which may be for ever. */
function exitAtOnce(status: number): never {
  if (process.platform !== "win32") loadLibc()?.declare("void _exit(int)")(status);
  return process.pid === 1 ? process.abort() : process.exit(status);
}

/** Some file systems, such as NFS, report a failed write only now. */
export function closeOutput(): string | undefined {
  closing ??= { code: closeQuietly(1) };
  const { code } = closing;
  return code && code !== "EBADF" && code !== "EINTR" ? describeError(code) : undefined;
}

function closeQuietly(fd: number): string | undefined {
  const hasNull = process.platform !== "win32" && existsSync("/dev/null");
  try {
    return void closeSync(fd);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  } finally {
    // Otherwise one of our threads could be given the number, and libuv aborts on closing a standard descriptor.
    if (hasNull) openSync("/dev/null", "r+");
  }
}
