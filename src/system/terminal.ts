import { closeSync, constants, fstatSync, openSync, statSync } from "node:fs";
import type { WriteStream } from "node:tty";
import { attempt, succeeds } from "./attempt.js";
import { identityOf } from "./file-identity.js";
import { processStat } from "./proc.js";

const LINUX_DEV_NULL = 0x103;

/** Loads `node:tty` only for a descriptor that could be one. */
export function isTerminal(fd: number): boolean {
  try {
    const stats = fstatSync(fd);
    const isDevNull = process.platform === "linux" && stats.rdev === LINUX_DEV_NULL;
    const isCandidate = process.platform === "win32" || (stats.isCharacterDevice() && !isDevNull);
    return isCandidate && (require("node:tty") as typeof import("node:tty")).isatty(fd);
  } catch {
    return false;
  }
}

/** Whether what is written to `fd` appears on stderr's terminal, rather than on another or on a serial line. */
export function sharesTerminal(fd: number): boolean {
  if (!isTerminal(fd) || !isTerminal(2)) return false;
  return process.platform === "win32" || fstatSync(fd).rdev === fstatSync(2).rdev || isDevTty(fd) || isDevTty(2);
}

/** /dev/tty stands for each process's own terminal, and looks the same on all of them. On FreeBSD it is that terminal itself. */
export function isDevTty(fd: number): boolean {
  return process.platform !== "freebsd" && fstatSync(fd).rdev === attempt(() => statSync("/dev/tty").rdev);
}

/** False once the terminal has hung up. */
export function hasControllingTerminal(): boolean {
  return succeeds(() => closeSync(openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK)));
}

/** Only Linux tells which that is. Elsewhere any terminal is taken for it. */
export function isControllingTerminal(fd: number): boolean {
  if (!isTerminal(fd)) return false;
  const terminal = processStat("self")?.terminal;
  return terminal === undefined || fstatSync(fd).rdev === terminal || isDevTty(fd);
}

/** A name for stderr's terminal that other processes on it arrive at too. undefined if there is none to be had. */
export function terminalName(): string | undefined {
  if (!isTerminal(2)) return undefined;
  if (process.platform !== "win32") return isDevTty(2) ? undefined : identityOf(2);
  // A console has no name. An editor that was started from Windows Terminal passes on its session, but names itself.
  const { WT_SESSION, TERM_PROGRAM } = process.env;
  return WT_SESSION && !TERM_PROGRAM ? WT_SESSION.replace(/\W/g, "") : `parent${process.ppid}`;
}

/** A terminal's size, asked anew each time: a synchronous loop never gets to handle SIGWINCH. */
export class TerminalSize {
  readonly #stream: (WriteStream & { _refreshSize?(): void }) | undefined;

  constructor(fd: number) {
    try {
      const tty = require("node:tty") as typeof import("node:tty");
      this.#stream = new tty.WriteStream(fd).on("error", () => {});
    } catch {
      // The size stays unknown.
    }
  }

  get columns(): number | undefined {
    this.#stream?._refreshSize?.();
    return this.#stream?.columns;
  }

  /** As of the last time that `columns` was read. */
  get rows(): number | undefined {
    return this.#stream?.rows;
  }
}

/** False where the locale names a charset other than UTF-8. */
export function localeAllowsUnicode({ LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): boolean {
  const charset = /\.([^@]+)/.exec(LC_ALL || LC_CTYPE || LANG || "")?.[1];
  return charset === undefined || /^utf-?8$/i.test(charset);
}

/** Which of its old rows the terminal wraps again when it narrows. Nearly all do, and over ssh only TERM tells of it. */
export function terminalRewraps(env: NodeJS.ProcessEnv): "all" | "above the cursor" | undefined {
  if (env.TERM_PROGRAM === "vscode" && !env.TMUX) return "above the cursor";
  const signs = ["TMUX", "TERM_PROGRAM", "VTE_VERSION", "WT_SESSION", "KITTY_WINDOW_ID", "ALACRITTY_WINDOW_ID"];
  if (signs.some((name) => env[name])) return "all";
  return env.XTERM_VERSION || /^(?:xterm$|linux|vt\d|putty|$)/.test(env.TERM ?? "") ? undefined : "all";
}

/** A terminal that was started from tmux inherits TMUX, but sets its own TERM. Over ssh only TERM is there. */
export function isTmux({ TERM = "", TMUX }: NodeJS.ProcessEnv): boolean {
  return TERM.startsWith("tmux") || (TERM.startsWith("screen") && Boolean(TMUX));
}
