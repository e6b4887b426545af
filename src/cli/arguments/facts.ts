// All that the parser may know about the system. Each fact is gathered once, when it is first asked for.

import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { succeeds } from "../../system/attempt.js";
import { cached } from "../../system/cached.js";
import { type FileKind, kindOf } from "../../system/file-kind.js";
import { rawPath } from "../../system/raw-path.js";
import { spawnSync } from "../../system/spawn.js";

export interface Facts {
  env: NodeJS.ProcessEnv;
  /** "other" is a terminal or a device, which holds no data that could be lost. */
  stdin: "pipe" | "file" | "other";
  kindOf(path: string): FileKind | undefined;
  /** Whether a shell could run this name or path. */
  isProgram(name: string): boolean;
  /** The start of a command that runs a line with pipefail. undefined if no shell here can. */
  pipefailShell(): string[] | undefined;
}

/** Without --norc, bash reads ~/.bashrc when its stdin is a socket, and what that prints would become data. */
const SHELLS = [["bash", "--norc"], ["sh"], ["ksh"]].map((shell) => [...shell, "-o", "pipefail", "-c", "--"]);

export function systemFacts(): Facts {
  const stdin = kindOf(0);
  return {
    env: process.env,
    stdin: stdin === "pipe" || stdin === "socket" ? "pipe" : stdin === "file" ? "file" : "other",
    kindOf: cached(kindOf),
    isProgram: cached(isProgram),
    pipefailShell: cached(() => SHELLS.find(canRun)),
  };
}

function isProgram(name: string): boolean {
  const paths = name.includes("/")
    ? [name]
    : (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return paths.some((path) => kindOf(path) === "file" && succeeds(() => accessSync(rawPath(path), constants.X_OK)));
}

function canRun([shell = "", ...options]: string[]): boolean {
  return spawnSync(shell, [...options, ":"], { stdio: "ignore" }).status === 0;
}
