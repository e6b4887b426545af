import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ENV, folder, LINUX, needs, until } from "./shell.js";

export const TMUX = needs("tmux");
/** Test options for a terminal on Linux. */
export const ON_TERMINAL = { skip: LINUX.skip || TMUX.skip };

/** Runs a bash script in a real terminal. In the script, `gate NAME` waits for the test's `open("NAME")`. */
export function terminal(t, script, { columns = 80, rows = 24, files = {}, env = {} } = {}) {
  const cwd = folder({ ...files, "case.sh": `${script}\nsleep 60\n` });
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(cwd, ".tmux"), ...args], {
      cwd,
      env: { ...ENV, ...env },
      encoding: "utf8",
    });
  tmux("new-session", "-d", "-x", String(columns), "-y", String(rows), "bash", "case.sh");
  const open = (name) => writeFileSync(join(cwd, `${name}.open`), "");
  t.after(() => {
    open("end");
    tmux("kill-server");
  });
  const screen = () => tmux("capture-pane", "-p", "-S", "-500").trimEnd();
  return {
    cwd,
    open,
    type: (...keys) => tmux("send-keys", ...keys),
    /** Waits for the script to open a gate. */
    opened: (name) => until(() => existsSync(join(cwd, `${name}.open`)), screen),
    resize: (width, height = rows) => tmux("resize-window", "-x", String(width), "-y", String(height)),
    /** Its first and last row, from 0. */
    scrollRegion: () => tmux("display", "-p", "#{scroll_region_upper} #{scroll_region_lower}").trim(),
    /** Waits until the screen matches, and returns its rows. */
    async shows(pattern) {
      const text = await until(
        () => [screen()].find((seen) => pattern.test(seen)),
        () => `${pattern} on\n${screen()}`,
      );
      return text.split("\n");
    },
  };
}
