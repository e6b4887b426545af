import { fstatSync } from "node:fs";
import { guarded } from "../../../api/bar/view.js";
import type { Settings } from "../../../options/table.js";
import { Pump, type PumpSettings } from "../../../pipe/copy/pump.js";
import { Tally } from "../../../pipe/copy/tally.js";
import type { Counter } from "../../../pipe/count/counter.js";
import { type CounterState, type Counting, counterOver, counterState } from "../../../pipe/count/counters.js";
import { escapeControls, quote } from "../../../text/escape.js";
import { bufferSizeOf, delimiterOf } from "../../arguments/settings.js";
import type { Outcome } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { PipeBar } from "./pipe-bar.js";
import { runCopy } from "./run.js";
import { bytesToWrite, findTotal } from "./total.js";

/** Copies the inputs to the output under one bar. Throws a UsageError for a bad total. */
export async function copyWithBar(settings: Settings, inputs: readonly string[], ui: StderrUi): Promise<Outcome> {
  const tally = new Tally();
  const total = await findTotal(settings, inputs);
  /** Under --wait there is none until the first byte. */
  let meter: PipeBar | undefined;
  let pump: Pump | undefined;
  const open = (): PipeBar => {
    meter ??= new PipeBar({ ...ui.barOptions, total: total.now }, tally, ui.name === "bar", () => pump?.countTaken());
    return meter;
  };
  const setTotal = (value: number | undefined): void => {
    if (value === undefined || value === total.now) return;
    total.now = value;
    if (meter) meter.bar.total = value;
  };
  total.later?.then(setTotal);

  const { regex, rateLimit: rate, bytes, stopAt } = settings;
  const patterns = regex ? await import("./captures.js") : undefined;
  const newState = (): CounterState => counterState(countingOf(settings), delimiterOf(settings), settings.initial ?? 0);
  const counter =
    (regex &&
      patterns?.patternCounter(regex, settings, ui, (capture) => {
        setTotal(capture.total);
        if (capture.desc !== undefined) meter?.bar.setDescription(escapeControls(capture.desc));
      })) ||
    newState();
  const silentCounter = (): Counter =>
    (regex && patterns?.patternCounter(regex, settings, { log() {} }, () => {})) || counterOver(newState(), () => {});

  const stopState =
    typeof stopAt === "number"
      ? { n: (settings.initial ?? 0) + stopAt, counter: newState(), lineEnd: delimiterOf(settings).at(-1) ?? 0 }
      : undefined;

  return runCopy(inputs, settings, ui, {
    bytesToWrite: () => bytesToWrite(settings, inputs, total),
    pump({ fd, output, tee }) {
      pump = new Pump({
        ...pumpSettings(settings, fd, ui),
        counter,
        output,
        echo: tee?.write,
        stop: stopState && { state: stopState, counter: regex ? silentCounter() : undefined },
        tally,
        rateLimit: rate
          ? { rate, counter: silentCounter(), delimiter: bytes && !regex ? undefined : delimiterOf(settings) }
          : undefined,
        onChunk: () => guarded("the meter", () => open().follow()),
      });
      return pump;
    },
    open: () => settings.wait || open(),
    bars: () => (meter ? [meter.bar] : []),
    async finish(isWhole) {
      if ("rejected" in counter && counter.rejected > 0) {
        ui.log(
          "WARNING",
          `${counter.rejected} of ${counter.line} lines ${counter.rejected === 1 ? "was" : "were"} not counted`,
        );
      }
      meter?.follow();
      meter?.bar.pause();
      if (isWhole || total.now === null) setTotal(await total.atEnd?.(tally.read().n));
    },
    close(status) {
      if (!meter?.bar.isOpen) return;
      pump?.countTaken();
      meter.follow();
      meter.bar.close(status);
      if (settings.stats) ui.output.print(`${meter.summary()}\n`);
    },
  });
}

function countingOf({ bytes, update, updateTo }: Settings): Counting {
  if (bytes) return "bytes";
  return update ? "steps" : updateTo ? "counts" : "lines";
}

function pumpSettings(
  settings: Settings,
  fd: number | null,
  ui: StderrUi,
): Omit<PumpSettings, "counter" | "output" | "tally"> {
  return {
    followsReader: true,
    bufferSize: bufferSizeOf(settings),
    zeroCopy: Boolean(settings.zeroCopy),
    // --output isn't opened if there is nothing to read.
    syncs: settings.sync && (fd !== null || settings.null) ? syncable(fd, ui) : undefined,
    onDebug: (message) => ui.log("DEBUG", message),
    onFirstRejection: ({ line, text, cause }) =>
      ui.log("WARNING", `line ${line} is not counted: ${quote(text, 40)} ${cause}`),
  };
}

function syncable(fd: number | null, ui: StderrUi): number | undefined {
  if (fd !== null && (fstatSync(fd).isFile() || fstatSync(fd).isBlockDevice())) return fd;
  ui.log("WARNING", "--sync has no effect, since the output is no file or block device; redirect stdout to one");
  return undefined;
}
