import type { Draft } from "./client.js";
import type { Exchange } from "./exchange.js";
import { type Account, type Content, type Reply, SERVICES } from "./services.js";

const GAP_SECONDS = { running: 3, last: 1 };
const LONGEST_BACKOFF_SECONDS = 60;
const TRIES_AT_EXIT = 3;
const MOST_WAITING = 100;
/** Requests of a minute's allowance that are kept for the last edits at exit. */
const RESERVE = 2;
/** A message that has been lost this often gets only its last draft. */
const MOST_FRESH_POSTS = 3;

interface Message {
  /** The reply to its post, which an edit needs. */
  posted?: Reply;
  timesLost: number;
  /** A request has been made for it, so people may be looking at it. */
  isStarted?: boolean;
  /** A post with no answer may have arrived, and another would make two messages. */
  isAbandoned?: boolean;
}

interface Surroundings {
  exchange(account: Account, content: Content, posted: Reply | undefined): Promise<Exchange>;
  now(): number;
  warn(problem: string): void;
  /** A message's last draft has been sent, or given up. */
  onFinished(): void;
}

/** The drafts that wait for one chat account, and the pace at which it takes them. */
export class Outbox {
  #account: Account;
  readonly #surroundings: Surroundings;
  /** The latest draft of each message that has changed, in the order in which they first changed. */
  readonly #waiting = new Map<string, Draft>();
  readonly #messages = new Map<string, Message>();
  #requestTimes: number[] = [];
  #allowedAt = 0;
  #failures = 0;
  #isRefused = false;

  constructor(account: Account, surroundings: Surroundings) {
    this.#account = account;
    this.#surroundings = surroundings;
  }

  get isEmpty(): boolean {
    return this.#waiting.size === 0;
  }

  add(draft: Draft): void {
    const { isAbandoned, timesLost } = this.#message(draft);
    const isUnwanted = this.#isRefused || isAbandoned || (timesLost >= MOST_FRESH_POSTS && !draft.isLast);
    if (isUnwanted) return this.#settle(draft);
    this.#waiting.set(draft.message, draft);
    // The latest news matters most, and bad news more than good.
    if (this.#waiting.size <= MOST_WAITING) return;
    const unseen = [...this.#waiting.values()].filter((each) => !this.#message(each).isStarted);
    this.#settle(unseen.find(({ content }) => content.ending === "done") ?? unseen[0] ?? draft);
  }

  /** Makes one request, if one is due. Returns whether it did. */
  async sendNext(isClosing: boolean): Promise<boolean> {
    const all = [...this.#waiting.values()];
    const first = all.find(({ isLast }) => isLast) ?? all[0];
    if (!first || !this.#isDue(first, isClosing)) return false;
    const message = this.#message(first);
    message.isStarted = true;
    const { drafts, content } = this.#combined(first, all);
    const {
      outcome,
      waitMs,
      reply,
      problem = "",
    } = await this.#surroundings.exchange(this.#account, content, message.posted);
    const now = this.#surroundings.now();
    this.#requestTimes = [...this.#requestTimes.filter((time) => now - time < 60), now];
    this.#allowedAt = now + waitMs / 1000;
    if (outcome === "limited") return true;

    const isLost = outcome === "garbled" || outcome === "moved" || (outcome === "refused" && message.posted);
    if (outcome === "moved")
      this.#account = { ...this.#account, channel: String(reply.parameters?.migrate_to_chat_id) };
    if (isLost && message.timesLost <= MOST_FRESH_POSTS) {
      message.timesLost++;
      message.posted = undefined;
      return true;
    }
    this.#failures = outcome === "sent" ? 0 : this.#failures + 1;
    if (outcome === "sent") message.posted ??= reply;
    else this.#surroundings.warn(problem);
    if (isLost || (outcome === "unanswered" && !message.posted)) message.isAbandoned = true;
    this.#isRefused = (outcome === "refused" && !isLost) || (isClosing && this.#failures >= TRIES_AT_EXIT);
    for (const draft of [...this.#waiting.values()]) {
      const isSent = drafts.includes(draft) && (outcome === "sent" || message.isAbandoned);
      if (isSent || this.#isRefused || this.#message(draft).isAbandoned) this.#settle(draft);
    }
    return true;
  }

  #isDue(draft: Draft, isClosing: boolean): boolean {
    const now = this.#surroundings.now();
    const { perMinute = Infinity } = SERVICES[this.#account.service];
    const inLastMinute = this.#requestTimes.filter((time) => now - time < 60).length;
    const gap = draft.isLast || !this.#message(draft).posted ? GAP_SECONDS.last : GAP_SECONDS.running;
    const backoff = this.#failures > 0 && !isClosing ? Math.min(2 ** this.#failures, LONGEST_BACKOFF_SECONDS) : 0;
    const dueAt = Math.max(this.#allowedAt, (this.#requestTimes.at(-1) ?? -Infinity) + Math.max(gap, backoff));
    return now >= dueAt && inLastMinute < perMinute - (isClosing ? 0 : RESERVE);
  }

  /** Bars that ended before their turn came share one message, as far as they fit. */
  #combined(first: Draft, all: readonly Draft[]): { drafts: Draft[]; content: Content } {
    const drafts = [first];
    let { content } = first;
    for (const draft of first.isLast ? all.slice(all.indexOf(first) + 1) : []) {
      if (!draft.isLast || this.#message(draft).posted) continue;
      const ending = [content, draft.content].find((each) => each.ending !== "done")?.ending ?? "done";
      const longer = { rows: `${content.rows}\n${draft.content.rows}`, ending };
      if (!SERVICES[this.#account.service].fits(longer)) break;
      content = longer;
      drafts.push(draft);
    }
    return { drafts, content };
  }

  #message({ message: id }: Draft): Message {
    const message = this.#messages.get(id) ?? { timesLost: 0 };
    this.#messages.set(id, message);
    return message;
  }

  #settle({ message, isLast }: Draft): void {
    this.#waiting.delete(message);
    if (!isLast) return;
    this.#messages.delete(message);
    this.#surroundings.onFinished();
  }
}
