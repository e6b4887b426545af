// The thread that talks to one chat account. It goes on while the job's thread is blocked, and while that one exits.
import { workerData } from "node:worker_threads";
import { sleep, systemClock } from "../../system/clock.js";
import { CLOSING, type Draft, FINISHED, type Setup } from "./client.js";
import { exchange } from "./exchange.js";
import type { Reply } from "./services.js";

/** The strictest of the services allows 20 messages a minute in a group; all allow one a second now and then. */
const GAP_SECONDS = { running: 3, last: 1 };
const LONGEST_BACKOFF_SECONDS = 60;
const TRIES_AT_EXIT = 3;
const MOST_WAITING = 100;

const { account, port, cells } = workerData as Setup;
/** The latest draft of each message that has changed, in the order in which they first changed. */
const waiting = new Map<string, Draft>();
const posts = new Map<string, Reply>();
const abandoned = new Set<string>();
let lastRequestAt = -Infinity;
let allowedAt = 0;
let failures = 0;
let isRefused = false;
let isWorking = false;

port.on("message", (draft: Draft) => {
  if (isRefused || abandoned.has(draft.message) || (waiting.size >= MOST_WAITING && !waiting.has(draft.message)))
    return settle(draft);
  waiting.set(draft.message, draft);
  if (!isWorking) work();
});

async function work(): Promise<void> {
  for (isWorking = true; waiting.size > 0; ) {
    const drafts = [...waiting.values()];
    const draft = drafts.find(({ isLast }) => isLast) ?? (drafts[0] as Draft);
    const gap = draft.isLast || !posts.has(draft.message) ? GAP_SECONDS.last : GAP_SECONDS.running;
    const isClosing = Atomics.load(cells, CLOSING) === 1;
    const backoff = failures > 0 && !isClosing ? Math.min(2 ** failures, LONGEST_BACKOFF_SECONDS) : 0;
    if (systemClock() < Math.max(allowedAt, lastRequestAt + Math.max(gap, backoff))) await sleep(50);
    else await deliver(draft, isClosing);
  }
  isWorking = false;
}

async function deliver(draft: Draft, isClosing: boolean): Promise<void> {
  const { message, content } = draft;
  const { outcome, waitMs, reply, problem } = await exchange(account, content, posts.get(message));
  lastRequestAt = systemClock();
  allowedAt = systemClock() + waitMs / 1000;
  if (outcome === "limited") return;
  failures = outcome === "sent" ? 0 : failures + 1;
  if (problem) port.postMessage(problem);
  if (outcome === "sent" && !posts.has(message)) posts.set(message, reply);
  // A post with no answer may have arrived, and another would make two messages.
  if (outcome === "unanswered" && !posts.has(message)) abandoned.add(message);
  isRefused = outcome === "refused" || (isClosing && failures >= TRIES_AT_EXIT);
  for (const other of [...waiting.values()]) {
    const isOver = isRefused || abandoned.has(other.message) || (other === draft && outcome === "sent");
    if (isOver) settle(other);
  }
}

function settle({ message, isLast }: Draft): void {
  waiting.delete(message);
  if (!isLast) return;
  posts.delete(message);
  abandoned.delete(message);
  Atomics.add(cells, FINISHED, 1);
  Atomics.notify(cells, FINISHED);
}
