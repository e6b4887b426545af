import { Bar } from "../../api/bar/bar.js";
import type { Settings } from "../../options/table.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { attempt } from "../../system/attempt.js";
import { sleep } from "../../system/clock.js";
import { escapeControls } from "../../text/escape.js";
import { isSignalled, type Outcome, unlessSignalled } from "../process/exit.js";
import { handleSignals } from "../process/signals.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { type OpenFile, openFiles, startTimeOf } from "./open-files.js";

const POLL_MS = 100;

/** A bar for each regular file that another process has open, until it exits. */
export async function watchProcess(pid: number, settings: Settings, ui: StderrUi): Promise<Outcome> {
  const startTime = startTimeOf(pid);
  const problem = problemWith(pid, startTime);
  if (problem) {
    ui.log("ERROR", problem);
    return 1;
  }
  const bars = new Map<string, Bar>();
  const closeAll = (status: FinalStatus): void => {
    for (const bar of bars.values()) bar.close(status);
  };
  handleSignals(ui, { bars: () => [...bars.values()], cancel: () => closeAll("cancelled") });

  const open = ({ name, offset, size }: OpenFile): Bar => {
    const desc = [settings.desc, escapeControls(name)].filter(Boolean).join(": ");
    return new Bar({ ...ui.barOptions, desc, initial: offset, total: size, remember: null }).open();
  };
  for (; startTimeOf(pid) === startTime; await sleep(POLL_MS)) {
    const files = attempt(() => openFiles(pid)) ?? new Map<string, OpenFile>();
    // A process closes everything as it exits, and those bars are the ones to leave.
    for (const [key, bar] of files.size > 0 && !isSignalled() ? bars : []) {
      if (files.has(key)) continue;
      bar.view.look.leave = false;
      bar.close();
      bars.delete(key);
    }
    for (const [key, file] of isSignalled() ? [] : files) {
      const bar = bars.get(key) ?? open(file);
      bars.set(key, bar);
      if (bar.total !== file.size) bar.total = file.size;
      if (bar.n !== file.offset) bar.updateTo(file.offset);
    }
  }
  await unlessSignalled();
  if (bars.size === 0)
    ui.log("WARNING", `process ${pid} had no regular file open; if a child of it did the work, watch that`);
  closeAll("done");
  return 0;
}

function problemWith(pid: number, startTime: string | undefined): string | undefined {
  if (process.platform !== "linux") return "--pid needs Linux's /proc; here, pipe the data through tqdm instead";
  if (!startTime) return `there is no process ${pid}; find its number with pgrep`;
  return attempt(() => openFiles(pid))
    ? undefined
    : `no permission to look at process ${pid}; run as its user, or with sudo`;
}
