// `--notify desktop`: one notice when the job ends. Its text is only ever an argument or the body of an escape code.

import { constants } from "node:fs";
import { writeFile } from "node:fs/promises";
import { durationText, stateText } from "../job-list/table.js";
import { spawn } from "../system/spawn.js";
import { throughTmux } from "../system/tmux.js";
import { escapeControls } from "../text/escape.js";
import type { Summary } from "./jobs/summary.js";
import type { StderrUi } from "./process/stderr-ui.js";

const NOTIFIER_PATIENCE_MS = 3000;
const LONGEST_LABEL = 200;
const APPLE_SCRIPT = ["on run argv", "display notification (item 2 of argv) with title (item 1 of argv)", "end run"];

export async function noticeEnd(summary: Summary, ui: StderrUi): Promise<void> {
  const { desc, elapsed } = summary.snapshot;
  const title = escapeControls(desc.slice(0, LONGEST_LABEL).toWellFormed()) || "tqdm";
  const body = `${stateText(summary)} after ${durationText(elapsed)}`;
  const notifier = notifierFor(title, body, process.env, process.platform);
  if (notifier && (await succeeds(notifier))) return;
  const code = terminalNotice(title, body, process.env);
  if (ui.output.output.isTTY) return ui.output.control(code);
  await writeFile("/dev/tty", code, { flag: constants.O_WRONLY }).catch(() =>
    ui.warnIfFlag("notify", "--notify desktop found neither a desktop nor a terminal; try a chat service"),
  );
}

/** Over ssh the machine's desktop is not the user's. The label is the title, since notify-send reads the body as markup. */
export function notifierFor(
  title: string,
  body: string,
  env: NodeJS.ProcessEnv,
  platform: string,
): string[] | undefined {
  if (env.SSH_CONNECTION || env.SSH_TTY) return undefined;
  if (platform === "darwin") return ["osascript", ...APPLE_SCRIPT.flatMap((line) => ["-e", line]), "--", title, body];
  const hasDesktop = env.DISPLAY || env.WAYLAND_DISPLAY || env.DBUS_SESSION_BUS_ADDRESS;
  return hasDesktop ? ["notify-send", "--app-name=tqdm", "--", title, body] : undefined;
}

/** A terminal ignores a code that it doesn't know, and then only the bell is left. */
function terminalNotice(title: string, body: string, env: NodeJS.ProcessEnv): string {
  const usesOsc777 = /^(?:foot|rxvt)/.test(env.TERM ?? "") || env.VTE_VERSION;
  // A semicolon would end the title, and `9;4;` begins another code.
  const text = title.replaceAll(";", ",");
  const code = usesOsc777 ? `\x1b]777;notify;${text};${body}\x1b\\` : `\x1b]9;tqdm: ${text}: ${body}\x1b\\`;
  return `${throughTmux(code)}\x07`;
}

function succeeds([program = "", ...args]: string[]): Promise<boolean> {
  return new Promise((resolve) => {
    spawn(program, args, { stdio: "ignore", timeout: NOTIFIER_PATIENCE_MS, killSignal: "SIGKILL" })
      .on("error", () => resolve(false))
      .on("exit", (status) => resolve(status === 0));
  });
}
