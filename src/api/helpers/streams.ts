import type { Transform } from "node:stream";
import { IN_BYTES } from "../../format/quantities.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { checkOption, checkValue, FLAG } from "../../options/rules.js";
import { Tqdm } from "../bar/tqdm.js";
import { withTotal } from "./iterate.js";
import { afterSinks } from "./sinks.js";

export interface StreamOptions extends TqdmOptions {
  /** Count chunks instead of bytes. */
  objectMode?: boolean | undefined;
}

/** A Node stream that passes everything through and counts it. */
export function tqdmTransform(options: StreamOptions = {}): Transform & { bar: Tqdm } {
  const { Transform } = globalThis.process?.getBuiltinModule?.("node:stream") ?? {};
  if (!Transform) throw new Error("tqdm: tqdmTransform needs Node's streams; in a browser use tqdmWebTransform");
  const { bar, count } = streamBar(options);
  let hasEnded = false;
  const stream = new Transform({
    objectMode: options.objectMode,
    // One chunk in hand at most, so that the count stays close to what the reader has taken.
    readableHighWaterMark: 1,
    transform(chunk, _encoding, done) {
      count(chunk);
      done(null, chunk);
    },
    flush(done) {
      hasEnded = true;
      // The last chunks may still fail to be written.
      afterSinks(this, (error) => bar.close(error ? statusAfter(error) : "done"));
      done();
    },
    destroy(error, done) {
      if (error || !hasEnded) bar.close(statusAfter(error));
      done(error);
    },
  });
  return Object.assign(stream, { bar });
}

/** The same for web streams. */
export function tqdmWebTransform<Chunk = Uint8Array>(
  options: StreamOptions = {},
): TransformStream<Chunk, Chunk> & { bar: Tqdm } {
  const { bar, count } = streamBar(options);
  const transformer = {
    transform(chunk: Chunk, controller: TransformStreamDefaultController<Chunk>): void {
      controller.enqueue(chunk);
      count(chunk);
    },
    flush: (): void => onEnd(),
    cancel: (reason: unknown): void => bar.close(statusAfter(reason)),
  };
  const stream = new TransformStream<Chunk, Chunk>(transformer);
  const onEnd = closingWithSink(stream.readable, bar);
  return Object.assign(stream, { bar });
}

/** A fetch Response whose body moves a bar as it is read. */
export function tqdmResponse(response: Response, options: TqdmOptions = {}): Response & { bar: Tqdm } {
  checkValue("the first argument", response, ["a Response; await fetch first", (value) => "headers" in Object(value)]);
  const { body, url, redirected, type } = response;
  if (!body) {
    const bar = new Tqdm({ ...options, total: 0, disable: true });
    bar.close();
    return Object.assign(response, { bar });
  }
  const { initial, total } = extentOf(response);
  // A program that gives the size of this part alone counts from 0.
  const startsAtZero = initial === undefined || (options.total ?? total) !== total;
  const { bar, count } = streamBar(withTotal(startsAtZero ? options : { initial, ...options }, total));
  const counted = Object.assign(new Response(countedBody(body, bar, count), response), { bar });
  return Object.defineProperties(counted, {
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  });
}

/** The rest of a resumed download starts where that left off. A part from the middle is counted by itself. */
function extentOf({ headers, status }: Response): { initial?: number; total?: number } {
  // The headers count the bytes on the wire, and fetch hands over the decoded ones.
  if ((headers.get("content-encoding") ?? "identity").toLowerCase() !== "identity") return {};
  const range = status === 206 ? /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(headers.get("content-range") ?? "") : null;
  if (!range) return { total: Number(headers.get("content-length") ?? Number.NaN) };
  const [first, end] = [Number(range[1]), Number(range[2]) + 1];
  return range[3] === "*" || end === Number(range[3]) ? { initial: first, total: end } : { total: end - first };
}

/** It reads nothing ahead, so it ends only once its reader has come back after the last chunk. */
function countedBody(body: ReadableStream, bar: Tqdm, count: (chunk: unknown) => void): ReadableStream {
  const reader = body.getReader();
  reader.closed.catch((error) => bar.close(statusAfter(error)));
  const source = {
    async pull(controller: ReadableStreamDefaultController): Promise<void> {
      const { done, value } = await reader.read();
      if (done) {
        onEnd();
        controller.close();
      } else {
        controller.enqueue(value);
        count(value);
      }
    },
    cancel(reason: unknown): Promise<void> {
      bar.close(statusAfter(reason));
      return reader.cancel(reason);
    },
  };
  const stream = new ReadableStream(source, { highWaterMark: 0 });
  const onEnd = closingWithSink(stream, bar);
  return stream;
}

/** Returns what to call at the stream's end. Under `pipeTo`, the bar stays open until the sink has taken it all. */
function closingWithSink(stream: ReadableStream, bar: Tqdm): () => void {
  const pipeTo = stream.pipeTo.bind(stream);
  let isPiped = false;
  const value: typeof pipeTo = async (...args) => {
    isPiped = true;
    try {
      await pipeTo(...args);
      bar.close();
    } catch (error) {
      // Under `preventCancel`, the rest may yet be read.
      if (!args[1]?.preventCancel) bar.close(statusAfter(error));
      throw error;
    } finally {
      isPiped = false;
    }
  };
  Object.defineProperty(stream, "pipeTo", { value, configurable: true, writable: true });
  return () => {
    if (!isPiped) bar.close();
  };
}

function streamBar({ objectMode, ...options }: StreamOptions): { bar: Tqdm; count(chunk: unknown): void } {
  checkOption("objectMode", objectMode, FLAG);
  const bar = new Tqdm(objectMode ? options : { ...IN_BYTES, ...options });
  const bytesIn = (chunk: unknown): number =>
    typeof chunk === "string" ? byteLengthOf(chunk) : (Object(chunk).byteLength ?? 1);
  return { bar, count: (chunk) => bar.update(objectMode ? 1 : bytesIn(chunk)) };
}

/** A browser has no Buffer. */
function byteLengthOf(text: string): number {
  return globalThis.Buffer?.byteLength(text) ?? new Blob([text]).size;
}

function statusAfter(reason: unknown): "failed" | "cancelled" {
  // Not `instanceof`: under jest, Node's own errors come from another realm.
  return "stack" in Object(reason) && (reason as Error).name !== "AbortError" ? "failed" : "cancelled";
}
