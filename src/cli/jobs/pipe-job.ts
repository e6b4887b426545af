import { fstatSync } from "node:fs";
import { guarded } from "../../api/bar/view.js";
import type { Settings } from "../../options/table.js";
import { type Destination, Pump } from "../../pipe/copy/pump.js";
import { Tally } from "../../pipe/copy/tally.js";
import type { Counter } from "../../pipe/count/counter.js";
import { type CounterState, counterState } from "../../pipe/count/counters.js";
import { Count } from "../../progress/count.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { escapeControls, quote } from "../../text/escape.js";
import { delimiterOf } from "../arguments/settings.js";
import { outputFailure } from "../process/errors.js";
import { type Outcome, unlessSignalled } from "../process/exit.js";
import { closeOnSignals, pauseOnSuspend, printOnSignals } from "../process/signals.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { destinationFor } from "./destination.js";
import { copyInputs } from "./inputs.js";
import { emptyBar, meterOptions } from "./meter-options.js";
import { PipeBar } from "./pipe-bar.js";
import { findTotal, type Total } from "./total.js";

/** Copies the inputs to the output under a meter. */
export class PipeJob {
  readonly #settings: Settings;
  readonly #inputs: readonly string[];
  readonly #ui: StderrUi;
  readonly #tally = new Tally();
  readonly #total: Total;
  /** Under --wait there is none until the first byte. */
  #meter: PipeBar | undefined;

  constructor(settings: Settings, inputs: readonly string[], ui: StderrUi) {
    this.#settings = settings;
    this.#inputs = inputs;
    this.#ui = ui;
    this.#total = findTotal(settings, inputs);
    this.#total.later?.then((total) => this.#setTotal(total));
  }

  async run(): Promise<Outcome> {
    const [settings, ui] = [this.#settings, this.#ui];
    const counter = await this.#counter();
    const { output, tee } = destinationFor(settings, ui);
    const pump = this.#pump(counter, output);
    closeOnSignals(
      ui,
      () => this.#close("cancelled"),
      () => this.#tally.stop(),
    );
    printOnSignals(ui, () => {
      this.#meter?.follow();
      return [this.#meter?.bar ?? emptyBar(settings, ui, this.#total.now)];
    });
    pauseOnSuspend(ui, () => (this.#meter ? [this.#meter] : []));
    if (!settings.wait) this.#open();
    try {
      let isWhole = await copyInputs(this.#inputs, pump, ui, settings);
      await pump.end();
      if (tee && !(await tee.finish())) isWhole = false;
      if ("rejected" in counter && counter.rejected > 0) {
        ui.log(
          "WARNING",
          `${counter.rejected} of ${counter.line} lines ${counter.rejected === 1 ? "was" : "were"} not counted`,
        );
      }
      this.#meter?.pause();
      if (isWhole || this.#total.now === null) this.#setTotal(await this.#total.atEnd?.(this.#tally.read().n));
      await unlessSignalled();
      this.#close(isWhole ? "done" : "failed");
      return isWhole ? 0 : 1;
    } catch (error) {
      return outputFailure(error, ui, (status) => this.#close(status));
    }
  }

  async #counter(): Promise<CounterState | Counter> {
    const [settings, ui] = [this.#settings, this.#ui];
    const { regex: pattern, bytes, update, updateTo, initial } = settings;
    if (!pattern) {
      const counting = bytes ? "bytes" : update ? "steps" : updateTo ? "counts" : "lines";
      return counterState(counting, delimiterOf(settings), initial ?? 0);
    }
    const { captureCounter } = await import("./captures.js");
    const count = new Count();
    count.set(initial ?? 0);
    return captureCounter(
      { pattern, settings, ui },
      {
        n: () => count.value,
        onCapture: ({ step, n, total, desc }) => {
          if (step !== undefined) count.add(step);
          if (n !== undefined) count.set(n);
          if (total !== this.#total.now) this.#setTotal(total);
          if (desc !== undefined) this.#meter?.bar.setDescription(escapeControls(desc));
        },
      },
    );
  }

  #pump(counter: CounterState | Counter, output: Destination): Pump {
    const [settings, ui] = [this.#settings, this.#ui];
    const { rateLimit: rate, bufSize, bytes, regex } = settings;
    return new Pump({
      counter,
      output,
      tally: this.#tally,
      bufferSize: bufSize ?? undefined,
      zeroCopy: Boolean(settings.zeroCopy),
      rateLimit: rate ? { rate, delimiter: bytes && !regex ? undefined : delimiterOf(settings) } : undefined,
      syncs: settings.sync && this.#canSync() ? 1 : undefined,
      onChunk: () => guarded("the meter", () => this.#open().follow()),
      onDebug: (message) => ui.log("DEBUG", message),
      onFirstRejection: ({ line, text, cause }) =>
        ui.log("WARNING", `line ${line} is not counted: ${quote(text, 40)} ${cause}`),
    });
  }

  #canSync(): boolean {
    const output = fstatSync(1);
    if (!this.#settings.null && (output.isFile() || output.isBlockDevice())) return true;
    this.#ui.log(
      "WARNING",
      "--sync has no effect, since the output is no file or block device; redirect stdout to one",
    );
    return false;
  }

  #open(): PipeBar {
    this.#meter ??= new PipeBar(
      { ...meterOptions(this.#settings, this.#ui), total: this.#total.now },
      this.#tally,
      this.#ui.name === "bar",
    );
    return this.#meter;
  }

  #setTotal(total: number | undefined): void {
    if (total === undefined) return;
    this.#total.now = total;
    if (this.#meter) this.#meter.bar.total = total;
  }

  #close(status: FinalStatus): void {
    if (!this.#meter?.bar.isOpen) return;
    this.#meter.close(status);
    if (this.#settings.stats) this.#ui.output.print(`${this.#meter.summary()}\n`);
  }
}
