import { ChildProcess, execFileSync, type StdioOptions, spawn } from "node:child_process";
import { closeSync, constants, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { attempt } from "../system/attempt.js";
import { privateFolder } from "../system/private-folder.js";
import { randomName } from "../system/random-name.js";
import { rawPath } from "../system/raw-path.js";
import { followProcess, type Process } from "./process.js";

export interface StartOptions {
  /** Which of the command's streams come to us. The others are our own, untouched. */
  takesStdout: boolean;
  takesStderr: boolean;
  /** The descriptors from 3 up that we were given. */
  inherited: readonly number[];
  ignoresHangUp: boolean;
}

export interface Started extends Process {
  /** A descriptor that blocks or, where there are no named pipes, a stream. */
  stdout: number | Readable | undefined;
  stderr: Readable | undefined;
}

/** Starts a command as a shell would have, with our environment. Never throws: a failure rejects `ended`. */
export function startCommand(command: readonly string[], options: StartOptions): Started {
  const stdoutPipe = options.takesStdout ? namedPipe() : undefined;
  const stderrPipe = options.takesStderr ? namedPipe() : undefined;
  const stdio: StdioOptions = [
    "inherit",
    options.takesStdout ? (stdoutPipe?.writer ?? "pipe") : "inherit",
    options.takesStderr ? (stderrPipe?.writer ?? "pipe") : "inherit",
  ];
  for (const fd of options.inherited) {
    while (stdio.length < fd) stdio.push("ignore");
    stdio.push(fd);
  }
  let child: ChildProcess | undefined;
  let followed: Process;
  try {
    child = spawnWithOurEnvironment(throughShellIfNeeded(command, options.ignoresHangUp), stdio);
    followed = followProcess(child);
  } catch (error) {
    // Node throws some of the system's refusals, such as ENOTDIR, and reports the others as an event.
    followed = { pid: undefined, kill() {}, ended: Promise.reject(error) };
  }
  for (const pipe of [stdoutPipe, stderrPipe]) if (pipe) closeSync(pipe.writer);
  const stderr = stderrPipe && new Socket({ fd: stderrPipe.reader, readable: true, writable: false });
  return {
    ...followed,
    stdout: stdoutPipe?.reader ?? child?.stdout ?? undefined,
    stderr: stderr ?? child?.stderr ?? undefined,
  };
}

function spawnWithOurEnvironment(command: readonly string[], stdio: StdioOptions): ChildProcess {
  const [file = "", ...args] = command;
  // On Windows, cross-spawn follows PATHEXT, and runs a .cmd through cmd.exe with its arguments quoted for that.
  if (process.platform === "win32") return (require("cross-spawn") as typeof spawn)(file, args, { stdio });
  if (process.versions.bun) return spawn(file, args, { stdio, env: process.env });
  // `spawn` copies the environment through strings, which mangles what isn't UTF-8. The method beneath it needs no copy.
  const child = new ChildProcess() as ChildProcess & { spawn(options: object): void };
  child.spawn({ file, args: [...command], stdio });
  return child;
}

/** Node starts its children with every signal at its default, and can pass them only UTF-8 words. A shell mends both. */
function throughShellIfNeeded(command: readonly string[], ignoresHangUp: boolean): readonly string[] {
  if (process.platform === "win32") return command;
  const prelude = ignoresHangUp ? 'trap "" HUP; ' : "";
  if (!prelude && command.every((word) => word.isWellFormed())) return command;
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  // The dot keeps a last newline, which $(...) would drop.
  const decoded = (word: string, at: number): string =>
    `word${at}=$(printf '${Array.from(Buffer.from(rawPath(word)), octal).join("")}.'); `;
  const assignments = command.map((word, at) => (word.isWellFormed() ? "" : decoded(word, at)));
  const words = command.map((word, at) => (word.isWellFormed() ? `"\${${at + 1}}"` : `"\${word${at}%.}"`));
  return ["sh", "-c", `${prelude}${assignments.join("")}exec ${words.join(" ")}`, "sh", ...command];
}

/** Node's own pipes are sockets, on which a script's `> /dev/stderr` fails. */
function namedPipe(): { reader: number; writer: number } | undefined {
  const folder = process.platform === "win32" ? undefined : privateFolder({ create: true });
  if (!folder) return undefined;
  const path = join(folder, `pipe-${randomName()}`);
  try {
    execFileSync("mkfifo", [path], { stdio: "ignore" });
    // Opening one end waits for the other, unless it is a reader that doesn't block.
    const opener = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writer = openSync(path, constants.O_WRONLY);
    const reader = openSync(path, constants.O_RDONLY);
    closeSync(opener);
    return { reader, writer };
  } catch {
    return undefined;
  } finally {
    attempt(() => rmSync(path));
  }
}
