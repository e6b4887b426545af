import type { ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Worker } from "node:worker_threads";
import { boolean } from "../options/kinds.js";
import { DESCENDANTS, Receiver } from "../remote/relay.js";
import { attempt } from "../system/attempt.js";
import { currentThreadId, isHelperThread } from "../system/thread.js";
import { Watchdog } from "../system/watchdog.js";
import { processState } from "./process-state.js";
import { shareTerminal } from "./terminal-sharing.js";

/** From now on, the bars of this program's threads and child processes stack on its terminal. Idle until it has any. */
export function children(): Pick<Children, "watch"> {
  if (processState.children) return processState.children;
  const isWanted = boolean.parse(process.env.TQDM_WATCH_CHILDREN || "true", 1);
  if (isWanted === undefined) processState.warnOnce(`ignoring TQDM_WATCH_CHILDREN: it must be ${boolean.expected}`);
  processState.children = new Children();
  processState.children.watch(isWanted ?? true);
  return processState.children;
}

/** A child on our terminal draws there itself. One whose stderr is a pipe sends its bars to our receiver. */
class Children {
  #count = 0;
  #receiver: Receiver | undefined;
  #isWatching = false;

  watch(isWanted: boolean): void {
    const change = isWanted ? subscribe : unsubscribe;
    if (isWanted !== this.#isWatching) {
      change("child_process", this.#onProcess);
      change("worker_threads", this.#onThread);
    }
    this.#isWatching = isWanted;
  }

  // Node turns an error in a subscriber into an uncaught exception.
  readonly #onProcess = (message: unknown): void => {
    if (!Watchdog.isStarting) attempt(() => this.#add((message as { process: ChildProcess }).process));
  };

  readonly #onThread = (message: unknown): void => {
    const { worker } = message as { worker: Worker };
    if (!isHelperThread(worker)) attempt(() => this.#add(worker, worker.threadId));
  };

  #add(child: NodeJS.EventEmitter, threadId?: number): void {
    if (processState.stderr.resolve("auto") !== "bar" || processState.ancestor?.takesOurBars) return;
    const sharing = shareTerminal({ create: true, capture: true });
    this.#count++;
    // In a worker thread, the main thread's receiver serves.
    if (this.#count === 1 && currentThreadId() === 0) this.#openReceiver();
    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      if (threadId !== undefined) sharing?.spool.threadEnded(threadId);
      this.#receiver?.poll();
      this.#count--;
      if (this.#count === 0) this.#closeReceiver();
      sharing?.stop();
    };
    // A process that could not start gets "close" and no "exit".
    child.once("exit", end).once("close", end);
  }

  #openReceiver(): void {
    this.#receiver = Receiver.open(DESCENDANTS, processState.stderr.bar, processState.terminalName);
    if (this.#receiver) processState.ticker.add(this.#receiver);
  }

  #closeReceiver(): void {
    if (this.#receiver) processState.ticker.remove(this.#receiver);
    this.#receiver?.close();
    this.#receiver = undefined;
  }
}
