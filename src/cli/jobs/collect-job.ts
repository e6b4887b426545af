import { Tqdm } from "../../api/bar/bar.js";
import { warnOnce } from "../../display/standard-output.js";
import type { Settings } from "../../options/table.js";
import { Collector } from "../../parallel/collector.js";
import { MAX_BARS } from "../../parallel/limits.js";
import type { Write } from "../../pipe/copy/loop.js";
import { Pump, writerFor } from "../../pipe/copy/pump.js";
import { Tally } from "../../pipe/copy/tally.js";
import type { Counter } from "../../pipe/count/counter.js";
import { counterState } from "../../pipe/count/counters.js";
import type { FinalStatus, Snapshot } from "../../progress/snapshot.js";
import { RecordFilter } from "../../remote/record-filter.js";
import { escapeControls } from "../../text/escape.js";
import { delimiterOf } from "../arguments/settings.js";
import { outputFailure } from "../process/errors.js";
import { type Outcome, unlessSignalled } from "../process/exit.js";
import { closeOnSignals, pauseOnSuspend, printOnSignals } from "../process/signals.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { type Captured, captureCounter, capturedFrom } from "./captures.js";
import { destinationFor } from "./destination.js";
import { copyInputs } from "./inputs.js";
import { emptyBar, givenTotal, meterOptions } from "./meter-options.js";

const PROMPT_MS = 200;
/** A running bar sends a record at least twice a second, unless its thread is blocked. */
const PREFIX_WAIT_MS = 2000;

/** Many bars and their sum: from progress records (--collect), or from a pattern with an `id` group. */
export async function collect(settings: Settings, inputs: readonly string[], ui: StderrUi): Promise<Outcome> {
  const total = givenTotal(settings);
  let collector: Collector | undefined;
  const open = (): Collector => {
    collector ??= new Collector({ ...meterOptions(settings, ui), total });
    return collector;
  };
  // The sum waits for a first record, unless someone elsewhere would be left looking at an earlier run.
  if (settings.report || settings.progressFile || settings.notify) open();
  const show = (snapshot: Snapshot): void => open().show(snapshot);
  const { output, tee } = destinationFor(settings, ui);
  const write = writerFor(output);
  const records = settings.collect ? withoutRecords(write, new RecordFilter(show)) : undefined;
  const matches = settings.regex ? barsById(settings.regex, settings, ui, show) : undefined;
  const close = (status: FinalStatus): void => {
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
    ui,
    () => close("cancelled"),
    () => tally.stop(),
  );
  printOnSignals(ui, () => {
    collector?.tick();
    return [collector ?? emptyBar(settings, ui, total)];
  });
  pauseOnSuspend(ui, () => (collector ? [collector] : []));
  try {
    let isWhole = await copyInputs(inputs, pump, ui, settings);
    await pump.end();
    await records?.end();
    if (tee && !(await tee.finish())) isWhole = false;
    await unlessSignalled();
    close(isWhole ? "done" : "failed");
    return isWhole ? 0 : 1;
  } catch (error) {
    return outputFailure(error, ui, close);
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
  ui: StderrUi,
  show: (snapshot: Snapshot) => void,
): { counter: Counter; close(status: FinalStatus): void } {
  const { unit, unitScale, unitDivisor, smoothing, eta, clock } = meterOptions(settings, ui);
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
    { pattern, settings, ui },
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
        const [n, desc, total] = [state.count.value, escapeControls(state.desc ?? state.id), state.total ?? null];
        // Under the captured id, so that a last line that is repeated counts once.
        const display = { show: (snapshot: Snapshot) => show({ ...snapshot, id: escapeControls(state.id) }) };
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
