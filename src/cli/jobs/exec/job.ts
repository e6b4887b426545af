import { spawn } from "node:child_process";
import { join } from "node:path";
import type { Readable } from "node:stream";
import type { Settings } from "../../../options/table.js";
import { asyncIo } from "../../../pipe/copy/io.js";
import { descriptorSink } from "../../../pipe/sinks/sink.js";
import { DESCENDANTS, OWNER_VARIABLE, Receiver } from "../../../remote/relay.js";
import { processState } from "../../../runtime/process-state.js";
import { timedBar } from "../../../runtime/timed-bar.js";
import { View } from "../../../runtime/view.js";
import { sleep, systemClock } from "../../../system/clock.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import { beforeExit, isSignalled, type Outcome } from "../../process/exit.js";
import { handleSignals } from "../../process/signals.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { besideMeter } from "../copy/stderr-sinks.js";
import { startChild } from "./child.js";
import { forwardSignals } from "./forward-signals.js";

/** After the command's exit, output is awaited only while it keeps coming: a daemon may hold the pipe for ever. */
const QUIET_SECONDS = 0.2;
const LONGEST_DRAIN_SECONDS = 2;
const LONGEST_LABEL = 40;

/** Runs a command under a row of its own, with its descendants' bars beneath and its output above. */
export async function execute(command: readonly string[], settings: Settings, ui: StderrUi): Promise<Outcome> {
  const options = ui.barOptions;
  const view = new View(options);
  // Under another --exec, that one shows the descendants' bars and prints their output.
  const isOutermost = !processState.ancestor?.takesOurBars;
  const terminal = ui.isOnSharedTerminal ? processState.terminalName : undefined;
  const receiver = isOutermost ? Receiver.open(DESCENDANTS, { show: view.mirror }, terminal) : undefined;
  if (receiver) processState.ticker.add(receiver);
  const env = receiver ? { ...process.env, [OWNER_VARIABLE]: String(process.pid) } : process.env;
  const diversion =
    isOutermost && ui.name === "bar" ? { pipePath: receiver && join(receiver.folder, "output") } : undefined;
  const desc = settings.desc ?? quote(command.join(" "), LONGEST_LABEL).slice(1, -1);
  const bar = timedBar({ ...options, desc }, settings.expected || undefined).open();
  const { child, diverted } = startChild(command, env, diversion);
  const forwarded = forwardSignals(child, () => ui.output.eraseEcho());
  handleSignals(ui, { bars: () => [bar] });
  const drains = diverted.map((stream) => passOn(stream, ui, () => receiver?.poll()));
  const outcome = await new Promise<Outcome>((resolve) => {
    child.on("exit", (status, signal) => resolve(signal ?? status ?? 1));
    child.on("error", (error: NodeJS.ErrnoException) => {
      // On Windows a missing command shows only once cmd.exe has run.
      if (child.pid !== undefined && error.code !== "ENOENT") return;
      const isMissing = error.code === "ENOENT";
      const cause = isMissing ? "there is no such command; check its name and PATH" : describeError(error);
      ui.log("ERROR", `can't run ${quote(command[0] ?? "", 200)}: ${cause}`);
      resolve(isMissing ? 127 : 126);
    });
  });
  bar.pause();
  await Promise.all(drains.map((drain) => drain()));
  if (receiver) processState.ticker.remove(receiver);
  receiver?.close();
  beforeExit(forwarded);
  await forwarded();
  if (outcome !== 0) bar.setPostfix(typeof outcome === "string" ? outcome : `exit status ${outcome}`);
  bar.close(typeof outcome === "string" || isSignalled() ? "cancelled" : outcome === 0 ? "done" : "failed");
  return outcome;
}

/** Returns the way to wait for the rest. `showBars` comes first, so that a bar's last line precedes later output. */
function passOn(stream: Readable, ui: StderrUi, showBars: () => void): () => Promise<void> {
  const sink = besideMeter(descriptorSink(asyncIo, 2), ui);
  let idleSince = systemClock();
  const copying = (async () => {
    for await (const chunk of stream) {
      idleSince = Infinity;
      showBars();
      // With the terminal gone there is nowhere to print, and the command goes on.
      await sink.write(chunk, () => {}).catch(() => {});
      idleSince = systemClock();
    }
    return true;
  })().catch(() => true);
  return async () => {
    idleSince = Math.max(idleSince, systemClock());
    const deadline = systemClock() + LONGEST_DRAIN_SECONDS;
    while (!(await Promise.race([copying, sleep(50)]))) {
      if (systemClock() - idleSince > QUIET_SECONDS || (systemClock() > deadline && idleSince < Infinity)) {
        // Something that the command left running still holds the pipe, and would die by SIGPIPE with no reader.
        return spawn("cat", { stdio: [stream, 2, "ignore"], detached: true })
          .on("error", () => {})
          .unref();
      }
    }
  };
}
