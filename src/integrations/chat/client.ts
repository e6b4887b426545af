import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { closeAll } from "../../api/bar/ticker.js";
import { warnOnce } from "../../display/standard-output.js";
import { startThread } from "../../system/thread.js";
import { type Account, type Content, SERVICES } from "./services.js";

/** How many messages have had their last edit, and whether the process is about to end. */
export const [FINISHED, CLOSING] = [0, 1];
const LONGEST_WAIT_MS = 4500;

export interface Setup {
  account: Account;
  port: MessagePort;
  cells: Int32Array;
}

export interface Draft {
  message: number;
  content: Content;
  isLast: boolean;
}

const couriers = new Map<string, ChatClient>();
let messages = 0;

/** Gives the last edits a moment to arrive. Nothing but a blocking wait works while a process exits. */
export function awaitLastEdits(): void {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  const all = [...couriers.values()];
  couriers.clear();
  for (const courier of all) courier.hurry();
  for (const courier of all) courier.finish(deadline);
}

function beforeExit(exitCode: number): void {
  closeAll(exitCode);
  awaitLastEdits();
}

/** The job's end of the thread that talks to one account. */
export class ChatClient {
  readonly #title: string;
  readonly #port: MessagePort;
  readonly #cells = new Int32Array(new SharedArrayBuffer(8));
  #lastDrafts = 0;

  static for(account: Account): ChatClient {
    const key = JSON.stringify(account);
    if (couriers.size === 0) process.once("exit", beforeExit);
    const courier = couriers.get(key) ?? new ChatClient(account);
    couriers.set(key, courier);
    return courier;
  }

  static newMessage(): number {
    return messages++;
  }

  private constructor(account: Account) {
    const { port1, port2 } = new MessageChannel();
    this.#title = SERVICES[account.service].title;
    this.#port = port1.on("message", (problem: string) => this.#warn(problem));
    port1.unref();
    startThread("chat-worker.js", {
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
    for (let seen = finished(); seen < this.#lastDrafts && Date.now() < deadline; seen = finished()) {
      Atomics.wait(this.#cells, FINISHED, seen, deadline - Date.now());
    }
    const problem: string | undefined = receiveMessageOnPort(this.#port)?.message;
    if (problem || finished() < this.#lastDrafts) this.#warn(problem ?? "it is too slow to wait for");
  }

  #warn(problem: string): void {
    warnOnce(`${this.#title} may be out of date: ${problem}; the job is not affected`, this.#title);
  }
}
