import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { attempt } from "../../../system/attempt.js";
import { isSameFile } from "../../../system/file-identity.js";
import { closedInChildren, isInherited } from "../../../system/inherited.js";
import { privateFolder } from "../../../system/private-folder.js";
import { randomName } from "../../../system/random-name.js";
import { rawPath } from "../../../system/raw-path.js";
import { sharesTerminal } from "../../../system/terminal.js";
import { isUnderNohup } from "../../process/hang-up.js";
import { followProcess, type Process } from "./exit-status.js";

/** Which of a command's streams come to us. */
export interface Taken {
  /** stderr, and stdout if that leads to the same place and is not the data. */
  messages: boolean;
  data: boolean;
}

export interface Child extends Process {
  messages: Readable[];
  /** A descriptor that blocks or, where there are no named pipes, a stream. */
  data: number | Readable | undefined;
}

/** Starts a command as a shell would have. */
export function startChild(command: readonly string[], env: NodeJS.ProcessEnv, taken: Taken): Child {
  const messagePipe = taken.messages ? namedPipe() : undefined;
  const dataPipe = taken.data ? namedPipe() : undefined;
  const stderr = taken.messages ? (messagePipe?.writer ?? "pipe") : "inherit";
  // Both streams share one pipe, which keeps their order.
  const ownStdout = sharesTerminal(1) || isSameFile(1, 2) ? stderr : "inherit";
  const stdout = taken.data ? (dataPipe?.writer ?? "pipe") : ownStdout;
  const others = closedInChildren().map((fd) => (isInherited(fd) ? fd : "ignore"));
  const [file = "", ...args] = throughShellIfNeeded(command);
  // On Windows, cross-spawn follows PATHEXT, and runs a .cmd through cmd.exe with its arguments quoted for that.
  const start: typeof spawn = process.platform === "win32" ? require("cross-spawn") : spawn;
  const child = start(file, args, { stdio: ["inherit", stdout, stderr, ...others], env });
  for (const pipe of [messagePipe, dataPipe]) if (pipe) closeSync(pipe.writer);
  const piped = messagePipe && new Socket({ fd: messagePipe.reader, readable: true, writable: false });
  return {
    ...followProcess(child),
    messages: [piped, taken.data ? null : child.stdout, child.stderr].flatMap((stream) => stream ?? []),
    data: taken.data ? (dataPipe?.reader ?? child.stdout ?? undefined) : undefined,
  };
}

/** Node starts its children with every signal at its default, and can pass them only UTF-8. A shell mends both. */
function throughShellIfNeeded(command: readonly string[]): readonly string[] {
  if (process.platform === "win32") return command;
  const prelude = isUnderNohup() ? 'trap "" HUP; ' : "";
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
