import assert from "node:assert/strict";
import { test } from "node:test";
import { Outbox } from "../../../src/integrations/chat/outbox.js";

/** Adds these drafts over simulated time, one list for each second, and then ends the process. */
async function deliver(seconds, outcomeOf = () => "sent") {
  let now = 0;
  let finished = 0;
  const requests = [];
  const outbox = new Outbox(
    { service: "telegram" },
    {
      async exchange(_, content, posted) {
        requests.push({ time: now, ...content, isEdit: Boolean(posted) });
        return { outcome: outcomeOf(requests.at(-1)), waitMs: 0, reply: {} };
      },
      now: () => now,
      warn() {},
      onFinished: () => finished++,
    },
  );
  for (const drafts of seconds) {
    for (const draft of drafts) outbox.add(draft);
    await outbox.sendNext(false);
    now++;
  }
  for (const end = now + 4; now < end; now++) await outbox.sendNext(true);
  return { requests, finished };
}
const draft = (message, ending) => ({ message, isLast: ending !== "", content: { rows: message, ending } });

test("many short bars stay within Telegram's 20 requests a minute, and each one's end is told", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `bar${index}`);
  const seconds = names.map((name, index) => [...(index ? [draft(names[index - 1], "done")] : []), draft(name, "")]);
  const { requests, finished } = await deliver([...seconds, [draft(names.at(-1), "done")]]);
  for (const { time } of requests)
    assert.ok(requests.filter((other) => other.time >= time && other.time < time + 60).length <= 20);
  const told = requests.filter(({ ending }) => ending).flatMap(({ rows }) => rows.split("\n"));
  assert.deepEqual([told.toSorted(), finished], [names.toSorted(), 200]);
});

test("a chat that refuses every edit gets a few posts and the ending, not a flood", async () => {
  const seconds = [...Array(100).fill([draft("bar", "")]), [draft("bar", "done")]];
  const { requests } = await deliver(seconds, ({ isEdit }) => (isEdit ? "refused" : "sent"));
  const posts = requests.filter(({ isEdit }) => !isEdit);
  assert.deepEqual(
    posts.map(({ ending }) => ending),
    ["", "", "", "done"],
  );
});

test("a flood of bars drops neither the last edit of a posted message nor a failure", async () => {
  const flood = Array.from({ length: 300 }, (_, index) => draft(`bar${index}`, index === 5 ? "failed" : "done"));
  const { requests } = await deliver([[draft("first", "")], [draft("first", "done"), ...flood]]);
  assert.deepEqual([requests[1].isEdit, requests[1].rows.split("\n", 2)], [true, ["first", "bar5"]]);
});
