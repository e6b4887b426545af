import { fstatSync } from "node:fs";
import { inert, quote } from "../format/harmless.js";
import type { Settings } from "../options/table.js";
import type { Counter } from "../pipe/counter.js";
import { type CounterState, counterState } from "../pipe/counters.js";
import { type Destination, Pump } from "../pipe/pump.js";
import { Tally } from "../pipe/tally.js";
import { destinationFor } from "./destination.js";
import { outputFailure } from "./errors.js";
import { type Outcome, unlessSignalled } from "./exit.js";
import { copyInputs } from "./inputs.js";
import { emptyBar, meterOptions } from "./meter-options.js";
import { PipeBar } from "./pipe-bar.js";
import { delimiterOf } from "./settings.js";
import { closeOnSignals, pauseOnSuspend, printOnSignals } from "./signals.js";
import type { Stage } from "./stage.js";
import { findTotal, type Total } from "./total.js";

/** Copies the inputs to the output under a meter. */
export class PipeJob {
  readonly #settings: Settings;
  readonly #inputs: readonly string[];
  readonly #stage: Stage;
  readonly #tally = new Tally();
  readonly #total: Total;
  /** Under --wait there is none until the first byte. */
  #bar: PipeBar | undefined;

  constructor(settings: Settings, inputs: readonly string[], stage: Stage) {
    this.#settings = settings;
    this.#inputs = inputs;
    this.#stage = stage;
    this.#total = findTotal(settings, inputs);
    this.#total.later?.then((total) => this.#setTotal(total));
  }

  async run(): Promise<Outcome> {
    const [settings, stage] = [this.#settings, this.#stage];
    const counter = await this.#counter();
    const { output, tee } = destinationFor(settings, stage);
    const pump = this.#pump(counter, output);
    closeOnSignals(
      stage,
      () => this.#close("cancelled"),
      () => this.#tally.stop(),
    );
    printOnSignals(stage, () => {
      this.#bar?.follow();
      return [this.#bar ?? emptyBar(settings, stage, this.#total.now)];
    });
    pauseOnSuspend(stage, () => (this.#bar ? [this.#bar] : []));
    if (!settings.wait) this.#open();
    try {
      let isWhole = await copyInputs(this.#inputs, pump, stage, settings);
      await pump.end();
      if (tee && !(await tee.finish())) isWhole = false;
      if ("rejected" in counter && counter.rejected > 0) {
        stage.say(
          "WARNING",
          `${counter.rejected} of ${counter.line} lines ${counter.rejected === 1 ? "was" : "were"} not counted`,
        );
      }
      this.#bar?.pause();
      if (isWhole || this.#total.now === null) this.#setTotal(await this.#total.atEnd?.(this.#tally.read().n));
      await unlessSignalled();
      this.#close(isWhole ? "done" : "failed");
      return isWhole ? 0 : 1;
    } catch (error) {
      return outputFailure(error, stage, (status) => this.#close(status));
    }
  }

  async #counter(): Promise<CounterState | Counter> {
    const [settings, stage] = [this.#settings, this.#stage];
    const { regex: pattern, bytes, update, updateTo, initial } = settings;
    if (!pattern) {
      const counting = bytes ? "bytes" : update ? "steps" : updateTo ? "counts" : "records";
      return counterState(counting, delimiterOf(settings), initial ?? 0);
    }
    const { captureCounter, capturedFrom } = await import("./captures.js");
    const state = capturedFrom(initial);
    let shownDesc: string | undefined;
    const onChange = (): void => {
      if (state.total !== this.#total.now) this.#setTotal(state.total);
      if (state.desc !== shownDesc) this.#bar?.setDescription(inert(state.desc ?? ""));
      shownDesc = state.desc;
    };
    return captureCounter(
      { pattern, settings, stage },
      { stateFor: () => state, onChange, n: () => state.count.value },
    );
  }

  #pump(counter: CounterState | Counter, output: Destination): Pump {
    const [settings, stage] = [this.#settings, this.#stage];
    const { rateLimit: rate, bufSize, bytes, regex } = settings;
    return new Pump({
      counter,
      output,
      tally: this.#tally,
      bufferSize: bufSize ?? undefined,
      zeroCopy: Boolean(settings.zeroCopy),
      rateLimit: rate ? { rate, delimiter: bytes && !regex ? undefined : delimiterOf(settings) } : undefined,
      syncs: settings.sync && this.#canSync() ? 1 : undefined,
      onChunk: () => this.#open().follow(),
      onDebug: (message) => stage.say("DEBUG", message),
      onFirstRejection: ({ line, text, cause }) =>
        stage.say("WARNING", `line ${line} is not counted: ${quote(text, 40)} ${cause}`),
    });
  }

  #canSync(): boolean {
    const output = fstatSync(1);
    if (!this.#settings.null && (output.isFile() || output.isBlockDevice())) return true;
    this.#stage.say(
      "WARNING",
      "--sync has no effect, since the output is no file or block device; redirect stdout to one",
    );
    return false;
  }

  #open(): PipeBar {
    this.#bar ??= new PipeBar(
      { ...meterOptions(this.#settings, this.#stage), total: this.#total.now },
      this.#tally,
      this.#stage.name === "bar",
    );
    return this.#bar;
  }

  #setTotal(total: number | undefined): void {
    if (total === undefined) return;
    this.#total.now = total;
    if (this.#bar) this.#bar.total = total;
  }

  #close(status: "done" | "failed" | "cancelled"): void {
    if (!this.#bar?.isOpen) return;
    this.#bar.close(status);
    if (this.#settings.stats) this.#stage.surface.print(`${this.#bar.summary()}\n`);
  }
}
