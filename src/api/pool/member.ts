// Not the globals, which a test may have faked.
import { clearTimeout, setTimeout } from "node:timers";
import { processState } from "../../runtime/process-state.js";
import type { Report } from "./task.js";
import type { PoolWorker } from "./workers.js";

/** How long a worker may take to exit by itself. */
const EXIT_SECONDS = 5;
/** If the program was blocked meanwhile, news of the exit needs a moment to arrive. */
const NEWS_MS = 100;

/** One worker, and where it is in its life. */
export class Member {
  readonly id: number;
  readonly worker: PoolWorker;
  /** A killed thread may be stuck in a system call, so its exit isn't waited for. */
  readonly gone: Promise<unknown>;
  chunks = 0;
  /** A leaving worker finishes what its tasks left pending. */
  state: "idle" | "busy" | "leaving" | "killed" = "idle";
  running: { onStart(): void; resolve(reports: Report[]): void; reject(cause: unknown): void } | undefined;
  #onKilled = (): void => {};

  constructor(id: number, worker: PoolWorker) {
    this.id = id;
    this.worker = worker;
    this.gone = new Promise<void>((resolve) => {
      this.#onKilled = resolve;
      worker.exited.then(() => resolve());
    });
  }

  dismiss(): void {
    this.state = "leaving";
    this.worker.send({ kind: "end" });
    const giveUp = (): void => {
      processState.warnOnce(
        `a worker was killed, since it had work pending ${EXIT_SECONDS} s after it was asked to end; have tasks close their timers and connections`,
      );
      this.kill();
    };
    let timer = setTimeout(() => {
      timer = setTimeout(giveUp, NEWS_MS);
    }, EXIT_SECONDS * 1000);
    this.gone.then(() => clearTimeout(timer));
  }

  kill(): void {
    this.state = "killed";
    this.worker.kill();
    this.#onKilled();
  }
}
