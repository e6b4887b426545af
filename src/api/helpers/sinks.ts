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
  let left = sinks.length;
  if (left === 0) callback();
  const stops = sinks.map((sink) =>
    watchSink(source, sink, seen, (error) => (error || --left === 0) && callback(error)),
  );
  return () => {
    for (const stop of stops) stop();
  };
}

function watchSink(source: Piped, sink: Sink, seen: Set<unknown>, callback: Callback): () => void {
  const { errorMonitor } = process.getBuiltinModule("node:events");
  // What comes out of a socket is the other side's answer, not our data.
  const passesOn = !("remoteAddress" in sink);
  let stages = passesOn ? 2 : 1;
  const passStage = (): void => void (--stages === 0 && callback());
  const onClose = (): void => (sink.writableFinished ? undefined : callback(sink.errored ?? "closed"));
  // Under `{ end: false }` the sink stays open for other data, and its fate is not this job's.
  const onEnd = (): void =>
    process.nextTick(() => {
      if (sink.writableEnded || sink.destroyed) return;
      stop();
      callback();
    });
  // Before the program's own listeners, which may print that the job is over.
  sink.prependListener(errorMonitor, callback).prependListener("close", onClose).prependListener("finish", passStage);
  source.on("end", onEnd);
  const stopBehind = passesOn && watchSinks(sink as Piped, seen, (error) => (error ? callback(error) : passStage()));
  const stop = (): void => {
    sink.off(errorMonitor, callback).off("close", onClose).off("finish", passStage);
    source.off("end", onEnd);
    if (stopBehind) stopBehind();
  };
  return stop;
}
