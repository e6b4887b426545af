import { guarded } from "../../api/bar/view.js";
import type { Settings } from "../../options/table.js";
import type { Write } from "../../pipe/copy/loop.js";
import { Pump, writerFor } from "../../pipe/copy/pump.js";
import { Tally } from "../../pipe/copy/tally.js";
import { counterState } from "../../pipe/count/counters.js";
import type { FinalStatus, Snapshot } from "../../progress/snapshot.js";
import { RecordFilter } from "../../remote/record-filter.js";
import { delimiterOf } from "../arguments/settings.js";
import { outputFailure } from "../process/errors.js";
import { type Outcome, unlessSignalled } from "../process/exit.js";
import { closeOnSignals, pauseOnSuspend, printOnSignals } from "../process/signals.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { Collector } from "./collector.js";
import { destinationFor } from "./destination.js";
import { copyInputs } from "./inputs.js";
import { emptyBar, givenTotal, meterOptions } from "./meter-options.js";
import { patternBars } from "./pattern-bars.js";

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
  const show = (snapshot: Snapshot): void => guarded("the meter", () => open().put({ snapshot, look: {} }));
  const { output, tee } = destinationFor(settings, ui);
  const write = writerFor(output);
  const records = settings.collect ? withoutRecords(write, new RecordFilter(show)) : undefined;
  const close = (status: FinalStatus): void => {
    // A pattern's bars have no last record of their own, and end with the input.
    for (const { local } of collector?.bars.open.values() ?? []) local?.close(status);
    collector?.close(status);
  };
  const tally = new Tally();
  const pump = new Pump({
    counter: settings.regex
      ? patternBars(settings.regex, settings, ui, open)
      : counterState("bytes", delimiterOf(settings)),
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
    collector?.addUp();
    return [collector?.sum ?? emptyBar(settings, ui, total)];
  });
  pauseOnSuspend(ui, () => (collector ? [collector.sum] : []));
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
