import { systemClock } from "../../system/clock.js";
import type { CountEvents, Counter } from "../count/counter.js";
import { type CounterState, counterOver } from "../count/counters.js";
import { LookAhead, type LookAheadState } from "../count/look-ahead.js";
import type { Sink } from "../sinks/sink.js";
import { type Io, readSome } from "./io.js";
import { linuxPipes } from "./linux-pipes.js";
import type { OutputPipe } from "./output-pipe.js";
import type { RateLimit } from "./rate-limit.js";
import { Tally } from "./tally.js";
import { Uncounted } from "./uncounted.js";

/** Asking a pipe what it holds takes its lock, so while data flows that is done only now and then. */
const ASK_SECONDS = 0.02;

/** A copy under way, as plain data that can move to another thread. */
export interface CopyState {
  counter: CounterState;
  /** Set if there is a stop or a rate limit. */
  ahead: LookAheadState | undefined;
  /** The memory of the Tally. */
  tally: SharedArrayBuffer;
  bufferSize: number;
  /** Set if only what the reader has taken is to be counted. */
  pipe: OutputPipe | undefined;
  /** What has been written to that pipe and not yet counted. */
  uncounted: Uint8Array;
}

interface Parts {
  /** At least `Uncounted.sizeFor(bufferSize)`. */
  memory: Buffer;
  /** The most that the pipe can hold. */
  capacity: number;
  events: CountEvents;
  /** Where the count waits for its data to be stored. */
  sink: Sink;
  rateLimit?: RateLimit | undefined;
}

/** The one copy loop, for either thread: read, take, write, count. The meter never runs ahead of the data. */
export class Copier {
  readonly #state: CopyState;
  readonly #parts: Parts;
  readonly #tally: Tally;
  readonly #counter: Counter;
  readonly #ahead: LookAhead | undefined;
  readonly #uncounted: Uncounted;
  /**
   * When the pipe was last asked how much it holds. It is Infinity until the first `countTaken`, so that a short copy
   * never loads libc.
   */
  #askedAt = Infinity;
  /** The last read, and how much of it is still to be written. */
  #chunk: Buffer = Buffer.alloc(0);
  #unwritten = 0;

  /** Takes the state over, until `release`. */
  constructor(state: CopyState, parts: Parts) {
    this.#state = state;
    this.#parts = parts;
    this.#tally = new Tally(state.tally);
    this.#counter = counterOver(state.counter, parts.events);
    this.#ahead = state.ahead && new LookAhead(state.ahead);
    const ring = {
      memory: parts.memory,
      bufferSize: state.bufferSize,
      capacity: state.pipe ? parts.capacity : 0,
      keepsData: state.counter.kind !== "bytes",
      count: (bytes: Buffer): void => {
        this.#counter.feed(bytes);
        this.publish();
      },
    };
    this.#uncounted = new Uncounted(ring, state.uncounted);
    this.publish();
  }

  /** Returns true at the end of the input or at the stop, and false if `shouldYield` said so after a read. */
  async copy(input: number, io: Io, sink: Sink, shouldYield?: (length: number) => boolean): Promise<boolean> {
    while (!this.#state.ahead?.hasStopped) {
      // A short read would drop the rest of a message on a socket, so nothing but a stop in bytes shortens one.
      const buffer = this.#uncounted.room(Math.min(this.#state.bufferSize, this.#ahead?.mostToRead ?? Infinity));
      this.#tally.waitFor("input");
      const length = await readSome(io, input, buffer, buffer.length);
      this.#tally.waitFor(null);
      if (length === 0) return true;
      const chunk = buffer.subarray(0, length);
      this.#chunk = chunk;
      this.#unwritten = length;
      await (this.#ahead ? this.#writeInPieces(chunk, this.#ahead, sink) : this.#write(chunk, sink));
      if (shouldYield?.(length)) return false;
    }
    return true;
  }

  /** Brings the count up to what the reader has taken. Returns how many bytes lie in the pipe, if any of them are ours. */
  readonly countTaken = (): number => {
    const { pipe } = this.#state;
    const unread = pipe && this.#uncounted.length > 0 ? (linuxPipes()?.unread(pipe.fd) ?? 0) : 0;
    this.#uncounted.countAllBut(unread);
    this.#askedAt = systemClock();
    return unread;
  };

  /** While this holds, no read is under way. */
  get isWriting(): boolean {
    return this.#unwritten > 0;
  }

  /** What the count will be at the end, if `rest` is all that is left to read. */
  finalCount(rest: Buffer): number {
    const counter = counterOver({ ...this.#state.counter });
    const unwritten = this.#chunk.subarray(this.#chunk.length - this.#unwritten);
    for (const bytes of [this.#uncounted.bytes(), unwritten, rest]) if (bytes.length > 0) counter.feed(bytes);
    counter.end();
    return counter.read().n;
  }

  /** The input has paused. Once the reader has caught up, an unfinished line may count. */
  pause(): void {
    if (this.#uncounted.length > 0 || this.#state.counter.kind !== "matches") return;
    this.#counter.pause?.();
    this.publish();
  }

  /** After the last input. What is still in the pipe now counts too. */
  end(): void {
    this.#uncounted.countAllBut(0);
    this.#counter.end();
    this.publish();
  }

  /** Tells the tally what the counter reads now. */
  publish(): void {
    const reading = this.#counter.read();
    this.#parts.sink.whenStored(() => this.#tally.publish(reading));
  }

  /** Gives the state up, for a Copier on another thread. */
  release(): CopyState {
    return { ...this.#state, uncounted: this.#uncounted.release() };
  }

  async #writeInPieces(chunk: Buffer, ahead: LookAhead, sink: Sink): Promise<void> {
    const { rateLimit } = this.#parts;
    for (let start = 0; start < chunk.length && !this.#state.ahead?.hasStopped; ) {
      const before = ahead.n;
      const end = start + ahead.take(chunk.subarray(start), rateLimit?.piece);
      const write = (): Promise<void> => this.#write(chunk.subarray(start, end), sink);
      await (rateLimit ? rateLimit.pace(ahead.n - before, write) : write());
      start = end;
    }
  }

  async #write(piece: Buffer, sink: Sink): Promise<void> {
    // The process is about to die by a signal, and its last count must stay true.
    if (this.#tally.isStopped) await new Promise(() => {});
    this.#tally.waitFor("output");
    await sink.write(piece, this.#onWritten);
    this.#tally.waitFor(null);
  }

  readonly #onWritten = (length: number): void => {
    const now = this.#tally.waitFor(null);
    this.#tally.addBytes(length);
    this.#unwritten -= length;
    this.#uncounted.add(length);
    if (now - this.#askedAt >= ASK_SECONDS) this.countTaken();
    this.#tally.waitFor("output");
  };
}
