import type { Readable, Writable } from "node:stream";

type Piped = Readable & { _readableState?: { pipes?: (Writable & Partial<Readable>)[] } };

/**
 * Calls back once the streams that this one is piped into, directly or not, have finished, or with the first error.
 * It only looks on: an error that the program doesn't handle stays unhandled.
 */
export function afterSinks(source: Piped, callback: (error?: unknown) => void): void {
  const { errorMonitor: monitor } = process.getBuiltinModule("node:events");
  // Nobody ends the process's own streams.
  const sinks = (source._readableState?.pipes ?? []).filter((sink) => !("_isStdio" in sink));
  let left = sinks.length;
  if (left === 0) return callback();
  for (const sink of sinks) {
    let stages = 2;
    const passStage = (): void => void (--stages === 0 && --left === 0 && callback());
    const release = (): void => void sink.off(monitor, callback).off("close", onClose).off("finish", onFinish);
    const onClose = (): void => (sink.writableFinished ? undefined : callback(sink.errored ?? "closed"));
    const onFinish = (): void => passStage();
    // Before the program's own listeners, which may print that the job is over.
    sink.prependListener(monitor, callback).prependListener("close", onClose).prependListener("finish", onFinish);
    // Under `{ end: false }` the sink stays open for other data, and its fate is not this job's.
    source.once("end", () =>
      process.nextTick(() => {
        if (sink.writableEnded || sink.destroyed) return;
        release();
        passStage();
      }),
    );
    afterSinks(sink as Piped, (error) => (error ? callback(error) : passStage()));
  }
}
