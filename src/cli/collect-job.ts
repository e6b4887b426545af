import { Tqdm } from "../api/bar.js";
import { warnOnce } from "../display/standard-output.js";
import { inert } from "../format/harmless.js";
import type { Settings } from "../options/table.js";
import { Collector } from "../parallel/collector.js";
import { MAX_BARS } from "../parallel/limits.js";
import { RecordFilter } from "../parallel/record-filter.js";
import type { Write } from "../pipe/copy.js";
import type { Counter } from "../pipe/counter.js";
import { counterState } from "../pipe/counters.js";
import { Pump, writerFor } from "../pipe/pump.js";
import { Tally } from "../pipe/tally.js";
import type { Snapshot } from "../progress/snapshot.js";
import { type Captured, captureCounter, capturedFrom } from "./captures.js";
import { destinationFor } from "./destination.js";
import { outputFailure } from "./errors.js";
import { type Outcome, unlessSignalled } from "./exit.js";
import { copyInputs } from "./inputs.js";
import { emptyBar, givenTotal, meterOptions } from "./meter-options.js";
import { delimiterOf } from "./settings.js";
import { closeOnSignals, pauseOnSuspend, printOnSignals } from "./signals.js";
import type { Stage } from "./stage.js";

const PROMPT_MS = 200;
/** A running bar sends a record at least twice a second, unless its thread is blocked. */
const PREFIX_WAIT_MS = 2000;

type Ending = "done" | "failed" | "cancelled";

/** Many bars and their sum: from progress records (--collect), or from a pattern with an `id` group. */
export async function collect(settings: Settings, inputs: readonly string[], stage: Stage): Promise<Outcome> {
  const total = givenTotal(settings);
  let collector: Collector | undefined;
  const open = (): Collector => {
    collector ??= new Collector({ ...meterOptions(settings, stage), total });
    return collector;
  };
  // The sum waits for a first record, unless someone elsewhere would be left looking at an earlier run.
  if (settings.report || settings.progressFile || settings.notify) open();
  const show = (snapshot: Snapshot): void => open().show(snapshot);
  const { output, tee } = destinationFor(settings, stage);
  const write = writerFor(output);
  const records = settings.collect ? withoutRecords(write, new RecordFilter(show)) : undefined;
  const matches = settings.regex ? barsById(settings.regex, settings, stage, show) : undefined;
  const close = (status: Ending): void => {
    matches?.close(status);
    collector?.close(status);
  };
  const tally = new Tally();
  const pump = new Pump({
    counter: matches?.counter ?? counterState("bytes", delimiterOf(settings)),
    output: records?.write ?? write,
    tally,
    bufferSize: settings.bufSize ?? undefined,
    onFirstRejection() {},
  });
  closeOnSignals(
    stage,
    () => close("cancelled"),
    () => tally.stop(),
  );
  printOnSignals(stage, () => {
    collector?.tick();
    return [collector ?? emptyBar(settings, stage, total)];
  });
  pauseOnSuspend(stage, () => (collector ? [collector] : []));
  try {
    let isWhole = await copyInputs(inputs, pump, stage, settings);
    await pump.end();
    await records?.end();
    if (tee && !(await tee.finish())) isWhole = false;
    await unlessSignalled();
    close(isWhole ? "done" : "failed");
    return isWhole ? 0 : 1;
  } catch (error) {
    return outputFailure(error, stage, close);
  }
}

function withoutRecords(write: Write | null, filter: RecordFilter): { write: Write; end(): Promise<void> } {
  let writing = Promise.resolve();
  let promptTimer: NodeJS.Timeout | undefined;
  let prefixTimer: NodeJS.Timeout | undefined;
  const pass = (bytes: Buffer): Promise<void> => {
    if (write && bytes.length > 0) writing = writing.then(() => write(bytes));
    if (filter.isUndecided) prefixTimer ??= passLater(() => filter.decide(), PREFIX_WAIT_MS);
    else {
      clearTimeout(prefixTimer);
      prefixTimer = undefined;
    }
    return writing;
  };
  // If such a write fails, the next one reports it.
  const passLater = (take: () => Buffer, ms: number): NodeJS.Timeout =>
    setTimeout(() => pass(take()).catch(() => {}), ms);
  return {
    async write(chunk) {
      clearTimeout(promptTimer);
      await pass(filter.push(chunk));
      promptTimer = passLater(() => filter.pause(), PROMPT_MS);
    },
    end() {
      clearTimeout(promptTimer);
      return pass(filter.end());
    },
  };
}

/** A bar is done when it reaches its total, or when the input ends. */
function barsById(
  pattern: RegExp,
  settings: Settings,
  stage: Stage,
  show: (snapshot: Snapshot) => void,
): { counter: Counter; close(status: Ending): void } {
  const { unit, unitScale, unitDivisor, smoothing, eta, clock } = meterOptions(settings, stage);
  const options = {
    unit,
    unitScale,
    unitDivisor,
    smoothing,
    eta,
    clock,
    disable: false,
    delay: 0,
    progressFile: null,
    report: null,
  };
  const open = new Map<string, Captured & { id: string; bar?: Tqdm }>();
  /** These are remembered until their room is needed, since their total may yet grow. */
  const complete = new Set<string>();
  const counter = captureCounter(
    { pattern, settings, stage },
    {
      stateFor({ id }) {
        if (id === undefined) return undefined;
        if (!open.has(id) && open.size >= MAX_BARS) {
          const [oldest] = complete;
          if (oldest === undefined)
            return void warnOnce("over 10,000 ids are open at once; the others are not counted");
          for (const ids of [open, complete]) ids.delete(oldest);
        }
        if (!open.has(id)) open.set(id, { id, ...capturedFrom(0) });
        return open.get(id);
      },
      onChange(state) {
        const [n, desc, total] = [state.count.value, inert(state.desc ?? state.id), state.total ?? null];
        // Under the captured id, so that a last line that is repeated counts once.
        const display = { show: (snapshot: Snapshot) => show({ ...snapshot, id: inert(state.id) }) };
        const isComplete = total !== null && n >= total;
        if (complete.delete(state.id)) state.bar = undefined;
        state.bar ??= new Tqdm({ ...options, desc, total, display, delay: isComplete ? Number.MIN_VALUE : 0 });
        if (state.desc !== undefined) state.bar.setDescription(desc);
        if (total !== state.bar.total) state.bar.total = total;
        state.bar.updateTo(n);
        if (!isComplete) return;
        complete.add(state.id);
        state.bar.close();
      },
      n: () => 0,
    },
  );
  return {
    counter,
    close(status) {
      for (const { bar } of open.values()) bar?.close(status);
    },
  };
}
