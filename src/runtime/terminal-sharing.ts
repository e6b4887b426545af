import { TerminalSpool, terminalFolder } from "../remote/terminal-spool.js";
import { atExit } from "../system/at-exit.js";
import { processState } from "./process-state.js";

/**
 * Stacks this thread's bars with those of others on stderr's terminal. Sharing costs a few file operations for each
 * write, so a program starts it (`create`) only when it has company, and otherwise joins only what is there already.
 *
 * The membership lasts until `stop` has been called and the others have gone.
 */
export function shareTerminal(options: {
  create: boolean;
  capture: boolean;
}): { spool: TerminalSpool; stop(): void } | undefined {
  const name = processState.terminalName;
  const folder = name && terminalFolder(name, options);
  if (!folder) return undefined;
  const terminal = processState.stderr.bar;
  if (!processState.spool) {
    processState.spool = new TerminalSpool(folder);
    atExit("leave", () => terminal.leave());
  }
  const { spool } = processState;
  // The program's output has to keep clear of the others' bars too, so this lasts as long as the membership.
  if (options.capture) spool.onLeft ??= processState.capture.start(terminal);
  return { spool, stop: terminal.share(spool) };
}
