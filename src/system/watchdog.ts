import type { Socket } from "node:net";
import { attempt } from "./attempt.js";

// Each line from us replaces the text. The end of input means that we have died.
const SCRIPT = `trap '' HUP INT QUIT TERM TTOU
trap 'was_stopped=1; printf %s "$text" >&2' TSTP
while :; do
  was_stopped=
  if read -r line; then text=$line; elif [ ! "$was_stopped" ]; then break; fi
done
printf %s "$text" >&2`;

/**
 * A small shell process that writes a text to a terminal if this process dies or gets Ctrl-Z. Signal handlers could do
 * that too, but they would make a program's synchronous loop deaf to Ctrl-C.
 */
export class Watchdog {
  /** True while one is being started, so that it isn't taken for a child of the program's. */
  static isStarting = false;
  readonly #fd: number;
  #input: Socket | undefined;
  #text = "";

  constructor(fd: number) {
    this.#fd = fd;
  }

  /** `text` holds no newline. Empty, there is nothing to write. */
  set(text: string): void {
    if (text === this.#text) return;
    this.#text = text;
    Watchdog.isStarting = true;
    this.#input ??= attempt(() => start(this.#fd));
    Watchdog.isStarting = false;
    this.#input?.write(`${text}\n`);
  }
}

function start(fd: number): Socket {
  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  const child = spawn("/bin/sh", ["-c", SCRIPT], { stdio: ["pipe", "ignore", fd], cwd: "/", env: {} });
  child.on("error", () => {}).unref();
  return (child.stdin as Socket).on("error", () => {}).unref();
}
