import { spawn } from "node:child_process";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { TimedBar } from "../../api/helpers/track.js";
import { findOwner, OWNER_VARIABLE, relayFolderName } from "../../display/relay.js";
import type { Settings } from "../../options/table.js";
import { Mirror } from "../../parallel/mirror.js";
import { Inbox } from "../../parallel/relay/inbox.js";
import { quote } from "../../text/escape.js";
import { describeError } from "../process/errors.js";
import { beforeExit, isSignalled, type Outcome } from "../process/exit.js";
import { forwardSignals } from "../process/forward-signals.js";
import { pauseOnSuspend, printOnSignals } from "../process/signals.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { startChild } from "./child.js";
import { besideMeter } from "./destination.js";
import { meterOptions } from "./meter-options.js";

/** After the command's exit, output is awaited only while it keeps coming: a daemon may hold the pipe for ever. */
const QUIET_MS = 200;
const LONGEST_LABEL = 40;

/** Runs a command under a row of its own, with its descendants' bars beneath and its output above. */
export async function execute(command: readonly string[], settings: Settings, ui: StderrUi): Promise<Outcome> {
  const options = meterOptions(settings, ui);
  const mirror = new Mirror(options);
  const print = (text: Buffer): void => ui.surface.print(text.toString());
  const isOwner = !findOwner();
  const inbox = isOwner
    ? Inbox.open(relayFolderName(process.pid), { show: (...shown) => mirror.show(...shown), print })
    : undefined;
  const env = inbox ? { ...process.env, [OWNER_VARIABLE]: String(process.pid) } : process.env;
  const diversion = isOwner && ui.name === "bar" ? { pipePath: inbox && join(inbox.folder, "output") } : undefined;
  const { child, diverted } = startChild(command, env, diversion);
  const forwarded = forwardSignals(child);

  const desc = settings.desc ?? quote(command.join(" "), LONGEST_LABEL).slice(1, -1);
  const bar = new TimedBar({ ...options, desc, expected: settings.expected || undefined });
  printOnSignals(ui, () => [bar]);
  pauseOnSuspend(ui, () => [bar]);
  const drains = diverted.map((stream) => passOn(stream, ui));
  const outcome = await new Promise<Outcome>((resolve) => {
    child.on("exit", (status, signal) => resolve(signal ?? status ?? 1));
    child.on("error", (error: NodeJS.ErrnoException) => {
      if (child.pid !== undefined) return;
      const isMissing = error.code === "ENOENT";
      const cause = isMissing ? "there is no such command; check its name and PATH" : describeError(error);
      ui.log("ERROR", `can't run ${quote(command[0] ?? "", 200)}: ${cause}`);
      resolve(isMissing ? 127 : 126);
    });
  });
  bar.pause();
  await Promise.all(drains.map((drain) => drain()));
  inbox?.close();
  beforeExit(forwarded);
  await forwarded();
  if (outcome !== 0) bar.setPostfix(typeof outcome === "string" ? outcome : `exit status ${outcome}`);
  bar.close(typeof outcome === "string" || isSignalled() ? "cancelled" : outcome === 0 ? "done" : "failed");
  return outcome;
}

/** Returns the way to wait for the rest. */
function passOn(stream: Readable, ui: StderrUi): () => Promise<void> {
  const write = besideMeter(2, ui);
  let idleSince = Date.now();
  const copying = (async () => {
    for await (const chunk of stream) {
      idleSince = Infinity;
      // With the terminal gone there is nowhere to print, and the command goes on.
      await write(chunk).catch(() => {});
      idleSince = Date.now();
    }
    return true;
  })().catch(() => true);
  return async () => {
    idleSince = Math.max(idleSince, Date.now());
    const deadline = Date.now() + 10 * QUIET_MS;
    while (!(await Promise.race([copying, sleep(QUIET_MS / 4)]))) {
      if (Date.now() - idleSince > QUIET_MS || (Date.now() > deadline && idleSince < Infinity)) {
        // Something that the command left running still holds the pipe, and would die by SIGPIPE with no reader.
        return spawn("cat", { stdio: [stream, 2, "ignore"], detached: true })
          .on("error", () => {})
          .unref();
      }
    }
  };
}
