import { descriptorTarget } from "./proc.js";
import { spawnSync } from "./spawn.js";

const PATIENCE_MS = 500;

/**
 * When tmux narrows a pane, it pushes as many rows into the history as the wrapping has added. No escape reaches them
 * there. If fewer than `rowsAbove` rows are left above the cursor, this has tmux move the history back into the pane.
 */
export function recallTmuxHistory(fd: number, rowsAbove: number): void {
  const { TMUX, TMUX_PANE: pane } = process.env;
  const terminal = descriptorTarget("self", fd) ?? "";
  if (!TMUX || !/^%\d+$/.test(pane ?? "") || !/^[\w/]+$/.test(terminal)) return;
  // A terminal that was started from a pane inherits the pane's variables.
  const isNeeded = `#{&&:#{==:#{pane_tty},${terminal}},#{e|<:#{cursor_y},${rowsAbove}}}`;
  const command = ["if-shell", "-F", "-t", `${pane}`, isNeeded, `resize-pane -T -t ${pane}`];
  spawnSync("tmux", command, { stdio: "ignore", timeout: PATIENCE_MS });
}

/** tmux drops an escape code that it doesn't know, unless it is wrapped for the terminal outside. */
export function throughTmux(code: string): string {
  return process.env.TMUX ? `\x1bPtmux;${code.replaceAll("\x1b", "\x1b\x1b")}\x1b\\` : code;
}
