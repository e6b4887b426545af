import type { Sink } from "../../../pipe/sinks/sink.js";
import type { RecordFilter } from "../../../remote/record-filter.js";

const PROMPT_MS = 200;
/** A running bar sends a record at least twice a second, unless its thread is blocked. */
const PREFIX_WAIT_MS = 2000;

/** Passes on what the filter lets through. Text that it holds back goes on once the input pauses. */
export function withoutRecords(inner: Sink, filter: RecordFilter): Sink {
  let writing = Promise.resolve();
  let promptTimer: NodeJS.Timeout | undefined;
  let prefixTimer: NodeJS.Timeout | undefined;
  const pass = (bytes: Buffer): Promise<void> => {
    if (bytes.length > 0) writing = writing.then(() => inner.write(bytes, () => {}));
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
    ...inner,
    async write(chunk, onWritten) {
      clearTimeout(promptTimer);
      await pass(filter.push(chunk));
      onWritten(chunk.length);
      promptTimer = passLater(() => filter.pause(), PROMPT_MS);
    },
    async finish(isWhole) {
      clearTimeout(promptTimer);
      await pass(filter.end());
      await inner.finish(isWhole);
    },
  };
}
