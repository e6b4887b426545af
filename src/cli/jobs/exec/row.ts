import { stat } from "node:fs";
import type { Frame } from "../../../display/display.js";
import { pidOfGroup } from "../../../display/terminal/group.js";
import { Estimate } from "../../../evidence/estimate.js";
import type { InnerBar } from "../../../evidence/inner-bars.js";
import { InputWatch } from "../../../evidence/input/input-watch.js";
import type { CommandHistory } from "../../../history/command-history.js";
import { usualOf } from "../../../history/trace.js";
import type { Snapshot } from "../../../progress/snapshot.js";
import { type Ending, isWholeRun } from "../../../run/ending.js";
import type { TreeSample } from "../../../run/tree-watch.js";
import type { Bar } from "../../../runtime/bar.js";
import { processState } from "../../../runtime/process-state.js";
import { guarded } from "../../../runtime/view.js";
import { stateFolder } from "../../../system/state-folder.js";
import { beforeExit } from "../../process/exit.js";
import type { CommandContext } from "./context.js";
import { commandSnapshot, Rates, type RowFacts } from "./snapshot.js";

/** Adds to a command's row what is seen of the command from outside, and remembers the run. */
export class CommandRow {
  /** The descendants' open bars, as of the latest sample. */
  innerFrames: Frame[] = [];
  readonly #words: readonly string[];
  readonly #context: CommandContext;
  readonly #estimate: Estimate;
  readonly #input = new InputWatch((progress, time) => this.#estimate.input.observe(time, progress));
  readonly #rates = new Rates();
  /** The open bars that descendants have sent us. */
  readonly #received = new Map<string, Frame>();
  #bar: Bar | undefined;
  #history: CommandHistory | "not asked for" | undefined = "not asked for";
  #idleSeconds = 0;

  constructor(words: readonly string[], context: CommandContext) {
    this.#words = words;
    this.#context = context;
    this.#estimate = new Estimate(context.job.settings.expected || undefined);
    context.meter.attach({ decorate: (snapshot) => this.#decorate(snapshot) });
  }

  /** Changes as the command reads its input, even in a way that its counters miss. */
  movement(): number {
    return this.#estimate.input.progress?.n ?? 0;
  }

  follow(sample: TreeSample): void {
    const { meter, ui } = this.#context;
    if (this.#history === "not asked for") this.#recall();
    if (meter.bars().length > 0) this.#bar ??= meter.row();
    const pids = new Set(sample.members.map(({ pid }) => pid));
    const onTerminal = ui.output.peerFrames().filter(({ group }) => pids.has(pidOfGroup(group)));
    this.innerFrames = [...this.#received.values(), ...onTerminal];
    const innerBars = this.innerFrames.map(({ snapshot }) => innerBarOf(snapshot));
    this.#idleSeconds = sample.idleSeconds;
    this.#rates.observe(sample);
    this.#estimate.observe({ ...sample, count: this.#count(), innerBars });
    this.#input.offer(sample);
    this.#bar?.changed();
  }

  noteDescendant(frame: Frame): void {
    const { id, status } = frame.snapshot;
    if (status === "running") this.#received.set(id, frame);
    else this.#received.delete(id);
  }

  close(ending: Ending): void {
    const history = this.#history;
    this.#input.close();
    if (typeof history !== "object" || !isWholeRun(ending)) return;
    const seconds = this.#context.clock();
    beforeExit(() => history.add(this.#estimate.trace(seconds, this.#count()?.n ?? 0)));
  }

  #count(): { n: number; total: number | null; unit: string } | undefined {
    const { job, pattern } = this.#context;
    if (job.kind === "exec") return undefined;
    // A pattern's total may be that of one phase.
    const total = pattern ? null : (this.#bar?.total ?? null);
    return { n: this.#bar?.n ?? 0, total, unit: job.settings.unit ?? "it" };
  }

  /** A home on a dead network disk must not hold up the job, so the store is read only once its folder has answered. */
  #recall(): void {
    const { history, remember } = this.#context.job.settings;
    this.#history = undefined;
    if (history === false) return;
    const load = async (): Promise<void> => {
      const { historyOf } = await import("../../../history/command-history.js");
      guarded("the history", () => {
        this.#history = historyOf(remember, this.#words, processState.warnOnce);
        this.#estimate.recall(this.#history.traces);
      });
    };
    stat(stateFolder(), load);
  }

  #decorate(plain: Snapshot): Snapshot {
    const { expected, remember, unit } = this.#context.job.settings;
    const traces = typeof this.#history === "object" ? this.#history.traces : [];
    const usual = remember ? usualOf(traces, unit ?? "it") : undefined;
    return commandSnapshot(plain, {
      counts: countedBy(this.#context),
      figure: this.#estimate.figureAt(this.#context.clock()),
      input: this.#estimate.input,
      expectedSeconds: expected || usual?.seconds,
      usualCount: usual?.count,
      idleSeconds: this.#idleSeconds,
      rates: this.#rates,
    });
  }
}

function countedBy({ job, pattern }: CommandContext): RowFacts["counts"] {
  if (job.kind === "exec") return "nothing";
  if (job.settings.detect) return "detected reports";
  return pattern ? "reports" : "output";
}

/** An inner command's row has a fraction, and perhaps no total. */
function innerBarOf({ id, n, total, remaining, fraction }: Snapshot): InnerBar {
  return fraction === undefined ? { id, n, total, remaining } : { id, n: fraction ?? 0, total: 1, remaining };
}
