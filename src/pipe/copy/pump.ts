import { kindOf } from "../../system/file-kind.js";
import type { Capture } from "../count/counter.js";
import { type Counting, counterState } from "../count/counters.js";
import { lookAheadState } from "../count/look-ahead.js";
import type { CopyPlan } from "../plan.js";
import type { Sink } from "../sinks/sink.js";
import { Copier, type CopyState } from "./copier.js";
import { CopyThread, type Handback, type Handover, type Log } from "./copy-thread.js";
import { asyncIo, CopyError, streamIo } from "./io.js";
import { linuxPipes } from "./linux-pipes.js";
import type { OutputPipe } from "./output-pipe.js";
import { RateLimit } from "./rate-limit.js";
import { Tally } from "./tally.js";
import { LARGEST_PIPE, Uncounted } from "./uncounted.js";

const DEFAULT_BUFFER_SIZE = 256 * 1024;
const PAUSE_SECONDS = 0.05;

export interface PumpJob {
  counting: Counting;
  settings: Partial<Record<"initial" | "stopAt" | "rateLimit" | "bufSize", number | null>>;
}

/** An output that is open, and the plan that it was set up by. */
export interface Destination {
  plan: CopyPlan;
  /** undefined if the data is discarded. */
  fd: number | undefined;
  /** Set if the plan follows the reader. */
  pipe: OutputPipe | undefined;
  sink: Sink;
  /** Whether the data takes a file's place only if it is whole. */
  isReplacement: boolean;
}

/** Copies inputs to one output as one stream: on the main thread at first and, if the plan allows, later in a worker. */
export class Pump {
  readonly tally = new Tally();
  readonly destination: Destination;
  readonly #log: Log;
  readonly #thread: CopyThread;
  readonly #copierFor: (state: CopyState) => Copier;
  #state: CopyState;
  #copier: Copier;
  /** The last of the inputs, from when it is being read. */
  #lastInput: number | "ended" | undefined;

  constructor(
    { counting, settings }: PumpJob,
    destination: Destination,
    log: Log,
    onCapture: (capture: Capture) => void,
  ) {
    const { stopAt, rateLimit } = settings;
    const initial = settings.initial ?? 0;
    const bufferSize = settings.bufSize ?? DEFAULT_BUFFER_SIZE;
    const parts = {
      memory: Buffer.allocUnsafeSlow(Uncounted.sizeFor(bufferSize)),
      capacity: LARGEST_PIPE,
      events: { warn: (message: string) => log("WARNING", message), onCapture },
      sink: destination.sink,
      rateLimit: rateLimit ? new RateLimit(rateLimit) : undefined,
    };
    this.destination = destination;
    this.#log = log;
    this.#thread = new CopyThread(log);
    this.#copierFor = (state) => new Copier(state, parts);
    const counter = counterState(counting, initial);
    if (counter.kind === "matches") counter.isTriedAhead = typeof stopAt === "number";
    this.#state = {
      counter,
      ahead:
        rateLimit || typeof stopAt === "number" ? lookAheadState(counting, initial, stopAt ?? Infinity) : undefined,
      tally: this.tally.memory,
      bufferSize,
      pipe: destination.pipe,
      uncounted: new Uint8Array(0),
    };
    this.#copier = this.#copierFor(this.#state);
  }

  get hasReachedStop(): boolean {
    return Boolean(this.#state.ahead?.hasStopped);
  }

  /** As `copy`, for an input that no other follows. */
  async copyLast(input: number): Promise<void> {
    this.#lastInput = input;
    try {
      await this.copy(input);
    } finally {
      this.#lastInput = undefined;
    }
    this.#lastInput = "ended";
  }

  /** What the count will come to, once the end of the input is in sight. */
  finalCount(): number | undefined {
    const input = this.#lastInput;
    const canPeek = typeof input === "number" && this.#copier.isWriting && kindOf(input) === "pipe";
    const rest = input === "ended" ? Buffer.alloc(0) : canPeek ? linuxPipes()?.lastBytes(input) : undefined;
    return rest && this.#copier.finalCount(rest);
  }

  /** A read or write that fails is a CopyError. */
  async copy(input: number | AsyncIterable<Buffer>): Promise<void> {
    const { plan, sink } = this.destination;
    if (typeof input !== "number") {
      await this.#copier.copy(-1, streamIo(input), sink);
      return;
    }
    const thread = this.#thread;
    const shouldYield = (length: number): boolean => {
      if (plan.thread === "worker") thread.observe(length);
      return thread.isReady;
    };
    const hasEnded = !thread.isReady && (await this.#copier.copy(input, asyncIo, sink, shouldYield));
    if (hasEnded) return this.#log("DEBUG", `copied by ${plan.way} on the main thread, since ${plan.reason}`);
    await this.copyInWorker(input);
  }

  /** Starts the worker, if it may join files: a stop would leave some unopened, and splicing takes them one by one. */
  expectManyFiles(): void {
    if (this.#mayJoinFiles) this.#thread.startNow();
  }

  /** Whether `copyInWorker` takes paths now. */
  get joinsFiles(): boolean {
    return this.#mayJoinFiles && this.#thread.isReady;
  }

  get #mayJoinFiles(): boolean {
    const { plan } = this.destination;
    return plan.thread === "worker" && !plan.splices && !this.#state.ahead;
  }

  /** Returns the paths that couldn't be read. */
  async copyInWorker(input: Handover["input"]): Promise<Handback["unread"]> {
    const { plan, fd: output } = this.destination;
    const { state, failure, unread } = await this.#thread.copy({ input, output, plan, state: this.#copier.release() });
    this.#state = state;
    this.#copier = this.#copierFor(state);
    if (failure) throw new CopyError(failure.side, failure.code);
    return unread;
  }

  /** Brings the count up to what the reader has taken, and returns what it hasn't. The owner calls it now and then. */
  countTaken(): number {
    return this.#copier.countTaken();
  }

  /** The owner calls this now and then too. */
  readUnfinishedLine(): void {
    const { side, current } = this.tally.waits();
    if (side === "input" && current >= PAUSE_SECONDS) this.#copier.pause();
  }

  /** The pattern was tried on lines from elsewhere, which also decide whether it "matched nothing". */
  noteOtherLines(hasMatched: boolean): void {
    if (this.#state.counter.kind !== "matches") return;
    this.#state.counter.hasMatched ||= hasMatched;
    // Under --detect, the count of this stream's lines must no longer replace what the other has reported.
    this.#copier.publish();
  }

  /** After the last input. */
  end(): void {
    this.#copier.end();
  }
}
