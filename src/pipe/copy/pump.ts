import { closeSync } from "node:fs";
import type { Counter } from "../count/counter.js";
import { type CounterState, counterOver } from "../count/counters.js";
import { StopAt, type StopState } from "../count/stop-at.js";
import { DiskSync } from "../sinks/synced.js";
import { type CopyEvents, CopyThread } from "./copy-thread.js";
import { asyncIo, writeAll } from "./io.js";
import { LinuxPipes } from "./linux-pipes.js";
import { copy, DEFAULT_BUFFER_SIZE, type Destination, delivery, type Write } from "./loop.js";
import { asyncPipeIo, type OutputPipe, openOutputPipe } from "./output-pipe.js";
import { limited, type RateLimit } from "./rate-limit.js";
import type { Tally } from "./tally.js";
import { LARGEST_PIPE, Uncounted } from "./uncounted.js";

/** A ready-made counter, an output function, an echo, a rate limit or a sync each keep the copy on the main thread. */
export interface PumpSettings extends CopyEvents {
  counter: CounterState | Counter;
  output: Destination;
  /** Gets each chunk after the output. */
  echo?: Write;
  tally: Tally;
  bufferSize?: number;
  /** Splice bytes into a pipe, where the worker can. */
  zeroCopy?: boolean;
  /** With a counter of its own, since the meter's hears of data only once the reader has taken it. */
  rateLimit?: RateLimit & { counter: Counter };
  /** A ready-made `counter` needs a second one here. */
  stop?: { state: StopState; counter?: Counter };
  /** Count only what has reached this descriptor's disk. */
  syncs?: number;
  /** If the output is a pipe, count only what its reader has taken. The owner must call `countTaken` now and then. */
  followsReader?: boolean;
  /** Called before and after each chunk that the main thread delivers. */
  onChunk?(): void;
}

/** The output pipe, as of one moment. */
export interface PipeState {
  fd: number;
  /** Bytes that lie in it, whoever wrote them. */
  unread: number;
  hasReader: boolean;
}

export function writerFor(output: Destination): Write | null {
  return typeof output === "number" ? (chunk) => writeAll(asyncIo, output, chunk) : output;
}

/** Copies inputs to one output as one stream: on the main thread at first, and in a worker once it proves large. */
export class Pump {
  /** Bytes that the main thread has read. */
  length = 0;
  readonly tally: Tally;
  readonly #settings: PumpSettings;
  readonly #counter: Counter;
  readonly #uncounted: Uncounted;
  readonly #pipe: OutputPipe | undefined;
  readonly #sync: DiskSync | undefined;
  readonly #deliver: Write;
  readonly #stopAt: StopAt | undefined;
  readonly #thread: CopyThread;
  /** Loaded on first need, since a short copy can do without. null where it is missing. */
  #calls: LinuxPipes | null | undefined;

  constructor(settings: PumpSettings) {
    const { counter, output, echo, tally, bufferSize = DEFAULT_BUFFER_SIZE, rateLimit, syncs, onChunk } = settings;
    this.#settings = settings;
    this.tally = tally;
    this.#counter = "kind" in counter ? counterOver(counter, settings.onFirstRejection) : counter;
    const memory = Buffer.allocUnsafeSlow(Uncounted.sizeFor(bufferSize));
    const keepsData = !("kind" in counter && counter.kind === "bytes");
    const uncounted = new Uncounted(this.#counter, tally, { memory, bufferSize, capacity: LARGEST_PIPE, keepsData });
    this.#uncounted = uncounted;
    this.#pipe = settings.followsReader && typeof output === "number" ? openOutputPipe(output) : undefined;
    const io = this.#pipe ? asyncPipeIo(this.#pipe) : asyncIo;
    const countTaken = (): unknown => (!this.#pipe || this.#calls !== undefined) && this.countTaken();
    const write = writerFor(output);
    this.#sync = syncs === undefined ? undefined : new DiskSync(syncs, this.#counter, tally);
    const plain = (write && this.#sync?.delivery(write)) ?? delivery({ io, output, uncounted, tally, countTaken });
    const echoed = echo ? thenEcho(plain, echo, tally) : plain;
    const deliver = rateLimit ? limited(thenFeed(echoed, rateLimit.counter), rateLimit.counter, rateLimit) : echoed;
    this.#deliver = async (chunk) => {
      this.length += chunk.length;
      onChunk?.();
      await deliver(chunk);
      onChunk?.();
    };
    this.#stopAt = settings.stop && new StopAt(settings.stop.state, settings.stop.counter);
    this.#thread = new CopyThread(settings);
    tally.publish(this.#counter.read());
  }

  get hasReachedStop(): boolean {
    return Boolean(this.#stopAt?.isReached);
  }

  /** Rejects with a CopyError. */
  async copy(input: number): Promise<void> {
    const { counter: state, output, echo, tally, bufferSize, zeroCopy = false, rateLimit } = this.#settings;
    const thread = this.#thread;
    const canMove = "kind" in state && typeof output !== "function" && !echo && !rateLimit && !this.#sync;
    const ended =
      !thread.isReady &&
      (await copy({
        io: asyncIo,
        input,
        bufferSize: bufferSize ?? DEFAULT_BUFFER_SIZE,
        room: (size) => this.#uncounted.room(size),
        tally,
        deliver: this.#deliver,
        stopAt: this.#stopAt,
        shouldYield(length) {
          if (canMove) thread.observe(length);
          return thread.isReady;
        },
      }));
    if (ended || !canMove) return this.#settings.onDebug?.("copied by reads and writes on the main thread");
    const stop = this.#settings.stop?.state;
    const uncounted = this.#uncounted.release();
    const handover = {
      input,
      output,
      state,
      memory: tally.memory,
      bufferSize,
      zeroCopy,
      stop,
      pipe: this.#pipe,
      uncounted,
    };
    await thread.copy(handover).finally(() => this.#uncounted.adopt(handover.uncounted));
  }

  /** Brings the count up to what the reader has taken. Returns the pipe's state if some of our data is still in it. */
  countTaken(): PipeState | undefined {
    if (this.#uncounted.length === 0) return undefined;
    if (this.#pipe && this.#calls === undefined) this.#calls = LinuxPipes.load() ?? null;
    const { fd = 1 } = this.#pipe ?? {};
    // In this order, a reader that takes the rest and then leaves isn't seen as leaving early.
    const state = this.#calls
      ? { fd, hasReader: this.#calls.hasReader(fd), unread: this.#calls.unread(fd) }
      : undefined;
    this.#uncounted.countAllBut(state?.unread ?? 0);
    return state?.unread ? state : undefined;
  }

  /** Nothing more is passed on, and the copy never ends. For a process that is about to die. */
  stop(): void {
    this.tally.stop();
  }

  /** After the last input. What is still in the pipe now counts too. */
  async end(): Promise<void> {
    this.tally.waitFor(null);
    await this.#sync?.finish();
    if (this.#pipe?.nonBlockingFd !== undefined) closeSync(this.#pipe.nonBlockingFd);
    this.#uncounted.countAllBut(0);
    this.#counter.end();
    this.tally.publish(this.#counter.read());
  }
}

function thenEcho(deliver: Write, echo: Write, tally: Tally): Write {
  return async (chunk) => {
    await deliver(chunk);
    tally.waitFor("output");
    await echo(chunk);
    tally.waitFor(null);
  };
}

function thenFeed(deliver: Write, counter: Counter): Write {
  return (chunk) => deliver(chunk).then(() => counter.feed(chunk));
}
