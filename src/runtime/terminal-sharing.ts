import { SharedTerminal, terminalSpool } from "../remote/shared-terminal.js";
import { terminalName } from "../system/terminal.js";
import { processState } from "./process-state.js";

/** The name under which stderr's terminal is shared. On Windows only an ancestor may know it. */
export function sharedTerminalName(): string | undefined {
  const inherited = process.platform === "win32" ? processState.ancestor?.terminal : undefined;
  return processState.once("terminal name", () => terminalName() && (inherited ?? terminalName()));
}

/**
 * Stacks this thread's bars with those of others on stderr's terminal. Sharing costs a few file operations for each
 * write, so a program starts it (`create`) only when it has company, and otherwise joins only what is there already.
 *
 * The membership lasts until `stop` has been called and the others have gone.
 */
export function shareTerminal({
  create,
  capture,
}: {
  create: boolean;
  capture: boolean;
}): { terminal: SharedTerminal; stop(): void } | undefined {
  const name = sharedTerminalName();
  const folder = name && terminalSpool(name, { create });
  if (!folder) return undefined;
  const membership = processState.once("terminal", () => new Membership(folder));
  if (capture) membership.capture();
  return { terminal: membership.terminal, stop: membership.terminal.join() };
}

class Membership {
  readonly terminal: SharedTerminal;
  #stopCapture: (() => void) | undefined;

  constructor(folder: string) {
    this.terminal = new SharedTerminal(folder, processState.stderr, () => {
      this.#stopCapture?.();
      this.#stopCapture = undefined;
    });
    processState.atExit(() => this.terminal.leave());
  }

  /** The program's output has to keep clear of the others' bars too, so this lasts as long as the membership. */
  capture(): void {
    this.#stopCapture ??= processState.capture.start(processState.stderr.shared);
  }
}
