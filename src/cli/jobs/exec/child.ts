import { type ChildProcess, execFileSync, type StdioOptions, spawn } from "node:child_process";
import { closeSync, constants, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { isSameFile } from "../../../system/file-identity.js";
import { closedInChildren, isInherited } from "../../../system/inherited.js";
import { rawPath } from "../../../system/raw-path.js";
import { sharesTerminal } from "../../../system/terminal.js";
import { isUnderNohup } from "../../process/hang-up.js";

export interface Child {
  child: ChildProcess;
  /** Output that would have landed on the bars. */
  diverted: Readable[];
}

/** Starts a command as a shell would have. With `pipePath`, its output for the meter's terminal comes to us instead. */
export function startChild(
  command: readonly string[],
  env: NodeJS.ProcessEnv,
  diversion?: { pipePath?: string },
): Child {
  // Both streams share one pipe, which keeps their order.
  const pipe = diversion?.pipePath && process.platform !== "win32" ? namedPipe(diversion.pipePath) : undefined;
  const stderr = diversion ? (pipe?.writer ?? "pipe") : "inherit";
  const stdio: StdioOptions = [
    "inherit",
    sharesTerminal(1) || isSameFile(1, 2) ? stderr : "inherit",
    stderr,
    ...closedInChildren().map((fd) => (isInherited(fd) ? fd : ("ignore" as const))),
  ];
  const [file = "", ...args] = throughShellIfNeeded(command);
  // On Windows, cross-spawn follows PATHEXT, and runs a .cmd through cmd.exe with its arguments quoted for that.
  const start: typeof spawn = process.platform === "win32" ? require("cross-spawn") : spawn;
  const child = start(file, args, { stdio, env });
  if (pipe) closeSync(pipe.writer);
  return {
    child,
    diverted: [pipe?.reader, child.stdout, child.stderr].filter((stream) => stream !== null && stream !== undefined),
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
function namedPipe(path: string): { reader: Readable; writer: number } | undefined {
  try {
    execFileSync("mkfifo", [path], { stdio: "ignore" });
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writer = openSync(path, constants.O_WRONLY);
    rmSync(path);
    return { reader: new Socket({ fd, readable: true, writable: false }), writer };
  } catch {
    return undefined;
  }
}
