import { guarded } from "../../../api/bar/view.js";
import { UsageError } from "../../../options/read.js";
import type { Settings } from "../../../options/table.js";
import type { Write } from "../../../pipe/copy/loop.js";
import { Pump, writerFor } from "../../../pipe/copy/pump.js";
import { Tally } from "../../../pipe/copy/tally.js";
import { counterState } from "../../../pipe/count/counters.js";
import type { Snapshot } from "../../../progress/snapshot.js";
import { RecordFilter } from "../../../remote/record-filter.js";
import { bufferSizeOf, delimiterOf } from "../../arguments/settings.js";
import type { Outcome } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { runCopy } from "../copy/run.js";
import { bytesToWrite } from "../copy/total.js";
import { Collector } from "./collector.js";
import { patternBars } from "./pattern-bars.js";

const PROMPT_MS = 200;
/** A running bar sends a record at least twice a second, unless its thread is blocked. */
const PREFIX_WAIT_MS = 2000;

/** Many bars and their sum: from progress records (--collect), or from a pattern with an `id` group. */
export function collect(settings: Settings, inputs: readonly string[], ui: StderrUi): Promise<Outcome> {
  const { total, regex } = settings;
  if (typeof total === "string")
    throw new UsageError("--total @PATH measures one copy; for a sum of bars, give a number");
  let collector: Collector | undefined;
  let records: ReturnType<typeof withoutRecords> | undefined;
  const open = (): Collector => {
    collector ??= new Collector({ ...ui.barOptions, total: total ?? null });
    return collector;
  };
  const show = (snapshot: Snapshot): void => guarded("the meter", () => open().put({ snapshot, look: {} }));
  return runCopy(inputs, settings, ui, {
    bytesToWrite: () => bytesToWrite(settings, inputs, { now: 0 }),
    pump({ output, tee }) {
      const echo = tee?.write;
      const write = writerFor(output);
      const pass: Write = (bytes) => Promise.resolve(write?.(bytes)).then(() => echo?.(bytes));
      if (settings.collect) records = withoutRecords(pass, new RecordFilter(show));
      return new Pump({
        counter: regex ? patternBars(regex, settings, ui, open) : counterState("bytes", delimiterOf(settings)),
        output: records?.write ?? output,
        echo: records ? undefined : echo,
        tally: new Tally(),
        bufferSize: bufferSizeOf(settings),
        onFirstRejection() {},
        onDebug: (message) => ui.log("DEBUG", message),
      });
    },
    // The sum waits for a first record, unless someone elsewhere would be left looking at an earlier run.
    open: () => (settings.report || settings.progressFile || settings.notify) && open(),
    bars: () => (collector ? [collector.sum] : []),
    finish: () => records?.end(),
    close: (status) => collector?.close(status),
  });
}

function withoutRecords(write: Write, filter: RecordFilter): { write: Write; end(): Promise<void> } {
  let writing = Promise.resolve();
  let promptTimer: NodeJS.Timeout | undefined;
  let prefixTimer: NodeJS.Timeout | undefined;
  const pass = (bytes: Buffer): Promise<void> => {
    if (bytes.length > 0) writing = writing.then(() => write(bytes));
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
