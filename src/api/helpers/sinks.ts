import type { Readable, Writable } from "node:stream";

type Sink = Writable & Partial<Readable>;
type Piped = Readable & { _readableState?: { pipes?: Sink[] } };
type Callback = (error?: unknown) => void;

/**
 * Calls back once the streams that this one is piped into, directly or not, have finished, or with the first error.
 * It only looks on: an error that the program doesn't handle stays unhandled.
 */
export function afterSinks(source: Piped, callback: Callback): void {
  const stop = watchSinks(source, new Set([source]), (error) => {
    process.nextTick(() => stop());
    callback(error);
  });
}

/** Returns the way to take all its listeners off. `seen` ends a circle of pipes. */
function watchSinks(source: Piped, seen: Set<unknown>, callback: Callback): () => void {
  // Nobody ends the process's own streams.
  const sinks = (source._readableState?.pipes ?? []).filter((sink) => !("_isStdio" in sink) && !seen.has(sink));
  for (const sink of sinks) seen.add(sink);
  if (sinks.length === 0) callback();
  const onSinkEnd = afterAll(sinks.length, callback);
  const stops = sinks.map((sink) => watchSink(source, sink, seen, onSinkEnd));
  return () => {
    for (const stop of stops) stop();
  };
}

function watchSink(source: Piped, sink: Sink, seen: Set<unknown>, callback: Callback): () => void {
  const { errorMonitor } = process.getBuiltinModule("node:events");
  // What comes out of a socket is the other side's answer, not our data.
  const passesOn = !("remoteAddress" in sink);
  const onStageEnd = afterAll(passesOn ? 2 : 1, callback);
  const onFinish = (): void => onStageEnd();
  const onClose = (): void => {
    if (!sink.writableFinished) callback(sink.errored ?? "closed");
  };
  // Under `{ end: false }` the sink stays open for other data, and its fate is not this job's.
  const onEnd = (): void =>
    process.nextTick(() => {
      if (sink.writableEnded || sink.destroyed) return;
      stop();
      callback();
    });
  // Before the program's own listeners, which may print that the job is over.
  sink.prependListener(errorMonitor, callback).prependListener("close", onClose).prependListener("finish", onFinish);
  source.on("end", onEnd);
  const stopBehind = passesOn ? watchSinks(sink as Piped, seen, onStageEnd) : undefined;
  const stop = (): void => {
    sink.off(errorMonitor, callback).off("close", onClose).off("finish", onFinish);
    source.off("end", onEnd);
    stopBehind?.();
  };
  return stop;
}

/** A callback for several parts. It passes on any error, and otherwise the success of the last part. */
function afterAll(parts: number, callback: Callback): Callback {
  let succeeded = 0;
  return (error) => {
    if (!error) succeeded++;
    if (error || succeeded === parts) callback(error);
  };
}
