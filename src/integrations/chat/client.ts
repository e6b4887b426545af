import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { processState } from "../../runtime/process-state.js";
import { atExit } from "../../system/at-exit.js";
import { systemClock } from "../../system/clock.js";
import { startThread } from "../../system/thread.js";
import { type Account, type Content, SERVICES } from "./services.js";

/** How many messages have had their last edit, and whether the process is about to end. */
export const [FINISHED, CLOSING] = [0, 1];
const LONGEST_WAIT_SECONDS = 4.5;

export interface Setup {
  account: Account;
  port: MessagePort;
  cells: Int32Array;
}

export interface Draft {
  /** Tells the messages of one process apart. */
  message: string;
  content: Content;
  isLast: boolean;
}

/** By the account, as JSON. */
const clients = new Map<string, ChatClient>();

/** Gives the last edits a moment to arrive. Nothing but a blocking wait works while a process exits. */
export function awaitLastEdits(): void {
  const deadline = systemClock() + LONGEST_WAIT_SECONDS;
  const all = [...clients.values()];
  clients.clear();
  for (const client of all) client.hurry();
  for (const client of all) client.finish(deadline);
}

/** The job's end of the thread that talks to one account. */
export class ChatClient {
  readonly #title: string;
  readonly #port: MessagePort;
  readonly #cells = new Int32Array(new SharedArrayBuffer(8));
  #lastDrafts = 0;

  static for(account: Account): ChatClient {
    const key = JSON.stringify(account);
    const client = clients.get(key) ?? new ChatClient(account);
    clients.set(key, client);
    atExit("flush", awaitLastEdits);
    return client;
  }

  private constructor(account: Account) {
    const { port1, port2 } = new MessageChannel();
    this.#title = SERVICES[account.service].title;
    this.#port = port1.on("message", (problem: string) => this.#warn(problem));
    port1.unref();
    startThread("chat", {
      workerData: { account, port: port2, cells: this.#cells } satisfies Setup,
      transferList: [port2],
    });
  }

  send(draft: Draft): void {
    if (draft.isLast) this.#lastDrafts++;
    this.#port.postMessage(draft);
  }

  hurry(): void {
    Atomics.store(this.#cells, CLOSING, 1);
  }

  finish(deadline: number): void {
    const finished = (): number => Atomics.load(this.#cells, FINISHED);
    for (let seen = finished(); seen < this.#lastDrafts && systemClock() < deadline; seen = finished()) {
      Atomics.wait(this.#cells, FINISHED, seen, (deadline - systemClock()) * 1000);
    }
    const problem: string | undefined = receiveMessageOnPort(this.#port)?.message;
    if (problem || finished() < this.#lastDrafts) this.#warn(problem ?? "it is too slow to wait for");
  }

  #warn(problem: string): void {
    processState.warnOnce(`${this.#title} may be out of date: ${problem}; the job is not affected`, this.#title);
  }
}
