// The one lifecycle of a job, with or without a command, and whether or not tqdm moves its data.
import type { Clock } from "../system/clock.js";
import { codeOf } from "../system/error-code.js";
import type { Cause, Ending, Outcome } from "./ending.js";

/** A command that has been started. */
export interface Child {
  /** Rejects if it could not be started. */
  exited: Promise<Outcome>;
  /** Passes on a signal that we have been sent, unless the command has got it too. */
  forward(signal: NodeJS.Signals): void;
  signalTree(signal: "SIGTERM" | "SIGKILL"): void;
  /** Whether it or any of its descendants is running. */
  isTreeAlive(): boolean;
}

/** tqdm's own share of a job, such as a copy. Its promises never reject. */
export interface Work {
  /** Resolves at the end of the input, or with the cause of an earlier end. */
  run(): Promise<Cause | undefined>;
  /** Follows `run` and the command's exit. A file is replaced only if `isWhole`. */
  finish(isWhole: boolean): Promise<Cause | undefined>;
  /** Ends either of those where it is. */
  abandon(): void;
  /** How many seconds it has spent waiting for input. */
  inputWait(): number;
  /** Whether data that isn't whole is kept from its destination. */
  withholds: boolean;
}

export interface Limits {
  timeout?: number | null | undefined;
  stallTimeout?: number | null | undefined;
}

/** What the supervisor needs of the process that it runs in. */
export interface Host {
  /** Stands still while the job is stopped. */
  clock: Clock;
  sleep(ms: number): Promise<unknown>;
  /** The listener hears of each signal that asks the job to end. */
  onInterrupt(listener: (signal: NodeJS.Signals) => void): void;
  /** Resolves once that listener has heard of every signal that has arrived. */
  receiveSignals(): Promise<void>;
  /** For how many seconds the job has done nothing. */
  idleSeconds(): number;
  /** A limit has been reached, or the command could not be started. */
  report(cause: Cause, error?: unknown): void;
}

export interface Supervised {
  child?: Child | undefined;
  work?: Work | undefined;
  limits: Limits;
}

const POLL_MS = 100;
/** How long the tree has to end after each signal. A process that is stuck in the kernel outlives even SIGKILL. */
const GRACE_SECONDS = { SIGTERM: 10, SIGKILL: 2 };
/** Once a command that was told to end has gone, the output has this long to take the last of its data. */
const LAST_WRITE_MS = 1000;
/** All that a command wrote is in the pipe when it exits. Whoever makes us wait after that is something it left running. */
const LAST_READ_SECONDS = 0.5;

export function supervise(job: Supervised, host: Host): Promise<Ending> {
  return new Supervisor(job, host).run();
}

class Supervisor {
  readonly #job: Supervised;
  readonly #host: Host;
  readonly #ending: Partial<Ending> = {};
  #phase: "running" | "finishing" | "over" = "running";
  #isChildRunning: boolean;

  readonly #childEnded: Promise<void>;
  #termination: Promise<void> | undefined;
  #onAbandoned = (): void => {};

  constructor(job: Supervised, host: Host) {
    this.#job = job;
    this.#host = host;
    this.#isChildRunning = job.child !== undefined;
    this.#childEnded = this.#awaitChild();
  }

  async run(): Promise<Ending> {
    const abandoned = new Promise<void>((resolve) => {
      this.#onAbandoned = resolve;
    });
    this.#host.onInterrupt((signal) => this.#interrupt(signal));
    this.#enforceLimits();
    await Promise.race([this.#runToEnd(), abandoned]);
    this.#phase = "over";
    await this.#termination;
    return { ...this.#ending, cause: this.#ending.cause ?? { kind: "exited" } };
  }

  async #runToEnd(): Promise<void> {
    const { work } = this.#job;
    const ending = this.#ending;
    const earlyEnd = await work?.run();
    // Ctrl-C ends our writer and our reader too, and Node can report that before the signal.
    if (work) await this.#host.receiveSignals();
    this.#note(earlyEnd);
    await this.#childEnded;
    if (ending.exit) this.#note({ kind: "exited" });
    if (this.#phase === "over" || !work) return;
    this.#phase = "finishing";
    const isWhole = ending.cause === undefined || ending.cause.kind === "stop reached";
    if (!isWhole && (work.withholds || earlyEnd)) ending.lacksData = true;
    const failure = await work.finish(isWhole);
    // Reaching the stop is a success only if the data is then stored.
    if (failure && isWhole && this.#phase === "finishing") ending.cause = failure;
  }

  async #awaitChild(): Promise<void> {
    const { child } = this.#job;
    if (!child) return;
    try {
      this.#ending.exit = await child.exited;
    } catch (error) {
      const cause: Cause = { kind: "not started", status: codeOf(error) === "ENOENT" ? 127 : 126 };
      this.#note(cause);
      this.#host.report(cause, error);
    }
    // A signal to the whole process group may be reported after the exit that it has caused.
    await this.#host.receiveSignals();
    this.#isChildRunning = false;
    if (this.#ending.exit || this.#ending.cause?.kind === "interrupted") this.#abandonAfterLastRead();
  }

  #interrupt(signal: NodeJS.Signals): void {
    this.#note({ kind: "interrupted", signal });
    if (!this.#isChildRunning) {
      this.#ending.ownSignal ??= signal;
      return this.#abandon();
    }
    this.#job.child?.forward(signal);
    // A command that goes on to succeed has survived the signal, and all its data is wanted.
    this.#childEnded.then(() => (this.#ending.exit ? this.#abandonAfterLastWrite() : undefined));
  }

  async #enforceLimits(): Promise<void> {
    const { child, limits } = this.#job;
    const { clock, sleep, idleSeconds, report } = this.#host;
    if (!limits.timeout && !limits.stallTimeout) return;
    const start = clock();
    let cause: Cause | undefined;
    while (!cause) {
      await sleep(POLL_MS);
      if (this.#phase !== "running") return;
      if (limits.timeout && clock() - start >= limits.timeout) cause = { kind: "timed out" };
      else if (limits.stallTimeout && idleSeconds() >= limits.stallTimeout) cause = { kind: "stalled" };
    }
    this.#note(cause);
    report(cause);
    if (!child) return this.#abandon();
    this.#termination = this.#terminate(child);
    await this.#termination;
    await this.#abandonAfterLastWrite();
  }

  async #terminate(child: Child): Promise<void> {
    const { clock, sleep } = this.#host;
    for (const signal of ["SIGTERM", "SIGKILL"] as const) {
      child.signalTree(signal);
      for (const deadline = clock() + GRACE_SECONDS[signal]; clock() < deadline; await sleep(POLL_MS))
        if (!child.isTreeAlive()) return;
    }
  }

  async #abandonAfterLastWrite(): Promise<void> {
    await this.#host.sleep(LAST_WRITE_MS);
    // Data that was whole before the command was told to end is still stored.
    if (this.#ending.cause?.kind !== "stop reached" || this.#phase === "running") this.#abandon();
  }

  async #abandonAfterLastRead(): Promise<void> {
    const { work } = this.#job;
    if (!work) return;
    const waitAtExit = work.inputWait();
    while (this.#phase === "running" && work.inputWait() - waitAtExit < LAST_READ_SECONDS)
      await this.#host.sleep(POLL_MS);
    if (this.#phase === "running") this.#abandon();
  }

  #abandon(): void {
    if (this.#phase === "over") return;
    this.#phase = "over";
    this.#ending.lacksData = this.#job.work !== undefined;
    this.#job.work?.abandon();
    this.#onAbandoned();
  }

  /** The first cause wins. */
  #note(cause: Cause | undefined): void {
    if (cause && this.#phase !== "over") this.#ending.cause ??= cause;
  }
}
