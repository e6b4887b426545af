import { fstatSync } from "node:fs";
import { guarded } from "../../api/bar/view.js";
import type { Settings } from "../../options/table.js";
import { Pump, type PumpSettings } from "../../pipe/copy/pump.js";
import { Tally } from "../../pipe/copy/tally.js";
import { type Counting, counterState } from "../../pipe/count/counters.js";
import { escapeControls, quote } from "../../text/escape.js";
import { delimiterOf } from "../arguments/settings.js";
import type { Outcome } from "../process/exit.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { runCopy } from "./copy.js";
import { PipeBar } from "./pipe-bar.js";
import { findTotal } from "./total.js";

/** Copies the inputs to the output under one bar. Throws a UsageError for a bad total. */
export async function copyWithBar(settings: Settings, inputs: readonly string[], ui: StderrUi): Promise<Outcome> {
  const tally = new Tally();
  const total = findTotal(settings, inputs);
  /** Under --wait there is none until the first byte. */
  let meter: PipeBar | undefined;
  const open = (): PipeBar => {
    meter ??= new PipeBar({ ...ui.barOptions, total: total.now }, tally, ui.name === "bar");
    return meter;
  };
  const setTotal = (value: number | undefined): void => {
    if (value === undefined || value === total.now) return;
    total.now = value;
    if (meter) meter.bar.total = value;
  };
  total.later?.then(setTotal);

  const counter = settings.regex
    ? (await import("./captures.js")).patternCounter(settings.regex, settings, ui, (capture) => {
        setTotal(capture.total);
        if (capture.desc !== undefined) meter?.bar.setDescription(escapeControls(capture.desc));
      })
    : counterState(countingOf(settings), delimiterOf(settings), settings.initial ?? 0);

  return runCopy(inputs, settings, ui, {
    pump: (output) =>
      new Pump({
        ...pumpSettings(settings, ui),
        counter,
        output,
        tally,
        onChunk: () => guarded("the meter", () => open().follow()),
      }),
    open: () => settings.wait || open(),
    bars: () => (meter ? [meter.bar] : []),
    async finish(isWhole) {
      if ("rejected" in counter && counter.rejected > 0) {
        ui.log(
          "WARNING",
          `${counter.rejected} of ${counter.line} lines ${counter.rejected === 1 ? "was" : "were"} not counted`,
        );
      }
      meter?.bar.pause();
      if (isWhole || total.now === null) setTotal(await total.atEnd?.(tally.read().n));
    },
    close(status) {
      if (!meter?.bar.isOpen) return;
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

function pumpSettings(settings: Settings, ui: StderrUi): Omit<PumpSettings, "counter" | "output" | "tally"> {
  const { rateLimit: rate, bufSize, bytes, regex } = settings;
  return {
    bufferSize: bufSize ?? undefined,
    zeroCopy: Boolean(settings.zeroCopy),
    rateLimit: rate ? { rate, delimiter: bytes && !regex ? undefined : delimiterOf(settings) } : undefined,
    syncs: settings.sync && canSync(settings, ui) ? 1 : undefined,
    onDebug: (message) => ui.log("DEBUG", message),
    onFirstRejection: ({ line, text, cause }) =>
      ui.log("WARNING", `line ${line} is not counted: ${quote(text, 40)} ${cause}`),
  };
}

function canSync(settings: Settings, ui: StderrUi): boolean {
  const output = fstatSync(1);
  if (!settings.null && (output.isFile() || output.isBlockDevice())) return true;
  ui.log("WARNING", "--sync has no effect, since the output is no file or block device; redirect stdout to one");
  return false;
}
