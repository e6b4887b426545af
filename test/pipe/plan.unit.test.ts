import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { planCopy } from "../../src/pipe/plan.js";
import { holds } from "../helpers/property.js";

const KINDS = ["file", "disk", "device", "pipe", "socket"];
const rarely = fc.nat(4).map((n) => n === 0);
const requests = fc.record({
  kind: fc.constantFrom("copy", "copy", "collect"),
  counting: fc.record({ kind: fc.constantFrom("bytes", "bytes", "lines", "numbers", "matches") }),
  settings: fc.record({ sparse: rarely, sync: rarely, tee: rarely, rateLimit: rarely, zeroCopy: fc.boolean() }),
});
const facts = fc.record({
  inputs: fc.array(fc.constantFrom("pipe", "pipe", ...KINDS), { minLength: 1, maxLength: 2 }),
  output: fc.constantFrom(undefined, "meter", "pipe", ...KINDS),
  isLinux: fc.boolean(),
  canSeek: fc.boolean(),
});

test("no plan risks the data unless --zero_copy asks for it, and the worker gets only what it can do", () => {
  holds(requests, facts, (request, facts) => {
    const { sync, tee, rateLimit, zeroCopy } = request.settings;
    const plan = planCopy(request, facts);
    if (plan.growsInput || (plan.splices && facts.output)) assert.ok(zeroCopy);
    if (plan.splices) assert.ok(request.counting.kind === "bytes" && [undefined, "pipe"].includes(facts.output));
    if (plan.way === "sparse writes") assert.ok(facts.output === "file" && facts.canSeek);
    if (plan.thread === "worker") assert.ok(!tee && !rateLimit && !plan.syncs && !/sparse|meter/.test(plan.way));
    assert.equal(plan.way === "discarding", facts.output === undefined);
    assert.equal(plan.syncs, sync && ["file", "disk"].includes(facts.output));
  });
});

const ON_MAIN = { thread: "main", splices: false };
const STEERED = { ...ON_MAIN, reason: "the data steers the meter" };
const TAKES_TURNS = { ...ON_MAIN, reason: "the data takes turns with the meter" };
const SPECIAL_OUTPUT = { ...ON_MAIN, reason: "the output needs more than writes" };

for (const [request, facts, expected] of [
  [
    {},
    { inputs: ["pipe", "file"] },
    { splices: false, thread: "worker", reason: "a worker pays only for a large stream" },
  ],
  [{}, { isLinux: false }, { splices: false }],
  [{}, { output: "pipe", isLinux: false }, { followsReader: false }],
  [{ counting: { kind: "lines" } }, {}, { splices: false, thread: "worker" }],
  [{ counting: { kind: "matches" } }, {}, STEERED],
  [{ counting: { kind: "left" } }, {}, STEERED],
  [{ settings: { regex: /x/ } }, {}, STEERED],
  [{ kind: "collect" }, { output: "pipe" }, { ...STEERED, followsReader: false }],
  [{ settings: { tee: true } }, {}, TAKES_TURNS],
  [{}, { output: "meter" }, { ...TAKES_TURNS, way: "writes between frames" }],
  [{}, { output: "disk", isRawDisk: true }, { ...SPECIAL_OUTPUT, way: "sector writes" }],
  [{ settings: { sparse: true } }, { output: "file" }, { ...SPECIAL_OUTPUT, way: "sparse writes" }],
  [{ settings: { sync: true } }, { output: "file" }, { ...SPECIAL_OUTPUT, syncs: true }],
  [{ settings: { zeroCopy: true } }, { inputs: ["pipe", "file"], output: "pipe" }, { splices: true }],
  [{ settings: { zeroCopy: true } }, { inputs: ["pipe", "socket"], output: "pipe" }, { splices: false }],
]) {
  test(`${JSON.stringify(request)} with ${JSON.stringify(facts)}`, () => {
    const plan = planCopy(
      { kind: "copy", counting: { kind: "bytes" }, settings: {}, ...request },
      { inputs: ["pipe"], output: undefined, isLinux: true, canSeek: true, ...facts },
    );
    assert.deepEqual(plan, { ...plan, ...expected });
  });
}

for (const [settings, output, expected] of [
  [{}, "file", { way: "whole writes", thread: "worker", followsReader: false, splices: false }],
  [{}, "pipe", { way: "short writes", thread: "worker", followsReader: true, splices: false }],
  [{}, "device", { thread: "worker" }],
  [{}, undefined, { splices: true, growsInput: false }],
  [{ zeroCopy: true }, "pipe", { splices: true, growsInput: true }],
  [{ zeroCopy: true }, "socket", { splices: false, growsInput: false }],
  [{ sparse: true }, "disk", { way: "whole writes", thread: "worker" }],
  [{ rateLimit: 5 }, "pipe", { thread: "main", reason: "the rate is limited" }],
]) {
  test(`bytes from a pipe to ${output ?? "nowhere"} with ${JSON.stringify(settings)}`, () => {
    const request = { kind: "copy", counting: { kind: "bytes" }, settings };
    const plan = planCopy(request, { inputs: ["pipe"], output, isLinux: true, canSeek: true });
    assert.deepEqual(plan, { ...plan, ...expected });
  });
}
