import type { Socket } from "node:net";
import { attempt } from "./attempt.js";
import { spawn } from "./spawn.js";

// In both scripts, each line from us replaces the text, and the end of input means that we have died.
const ON_DEATH = `while read -r line; do text=$line; done
printf %s "$text" >&2`;
const ON_CTRL_Z = `trap '' HUP INT QUIT TERM TTOU
trap 'was_stopped=1; printf %s "$text" >&2' TSTP
while :; do
  was_stopped=
  if read -r line; then text=$line; elif [ ! "$was_stopped" ]; then break; fi
done`;

/**
 * Small shell processes that write a text to a terminal if this process dies or gets Ctrl-Z. Signal handlers could do
 * that too, but they would make a program's synchronous loop deaf to Ctrl-C, and none can handle SIGKILL.
 */
export class Watchdog {
  /** True while one is being started, so that it isn't taken for a child of the program's. */
  static isStarting = false;
  readonly #fd: number;
  readonly #text: string;
  #inputs: Socket[] | undefined;
  #isArmed = false;

  /** `text` holds no newline. */
  constructor(fd: number, text: string) {
    this.#fd = fd;
    this.#text = text;
  }

  arm(): void {
    if (this.#isArmed) return;
    this.#isArmed = true;
    Watchdog.isStarting = true;
    // Only a member of our process group hears Ctrl-Z, and only an outsider survives a kill of that group.
    this.#inputs ??= attempt(() => [start(ON_DEATH, this.#fd, true), start(ON_CTRL_Z, this.#fd, false)]);
    Watchdog.isStarting = false;
    for (const input of this.#inputs ?? []) input.write(`${this.#text}\n`);
  }

  disarm(): void {
    if (!this.#isArmed) return;
    this.#isArmed = false;
    for (const input of this.#inputs ?? []) input.write("\n");
  }
}

function start(script: string, fd: number, detached: boolean): Socket {
  const child = spawn("/bin/sh", ["-c", script], { stdio: ["pipe", "ignore", fd], cwd: "/", env: {}, detached });
  child.on("error", () => {}).unref();
  return (child.stdin as Socket).on("error", () => {}).unref();
}
