// The supervisor, with a fake command, a fake copy and a clock that the test moves.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEnding, isWholeRun, outcomeOf, statusOf } from "../../src/run/ending.js";
import { supervise } from "../../src/run/supervise.js";

function deferred() {
  const parts = {};
  return Object.assign(parts, { promise: new Promise((resolve, reject) => Object.assign(parts, { resolve, reject })) });
}

function fakeJob({ hasChild = true, hasWork = true, withholds = false, limits = {}, diesBy = "SIGTERM", finish } = {}) {
  const [exit, copy] = [deferred(), deferred()];
  let timers = [];
  let isAlive = true;
  const job = { now: 0, idleSince: Infinity, isWaitingForInput: false, inputWait: 0, calls: [], copy: copy.resolve };
  job.exit = (outcome) => {
    isAlive = false;
    exit.resolve(outcome);
  };
  job.failToStart = (code) => exit.reject({ code });
  const child = {
    exited: exit.promise,
    forward: (signal) => job.calls.push(`forward ${signal}`),
    signalTree(signal) {
      job.calls.push(`${signal} at ${Math.round(job.now)}`);
      if (signal === diesBy) job.exit(signal);
    },
    isTreeAlive: () => isAlive,
  };
  const work = {
    run: () => copy.promise,
    async finish(isWhole) {
      job.calls.push(isWhole ? "replace" : "keep");
      return finish;
    },
    abandon: () => job.calls.push("abandon"),
    inputWait: () => job.inputWait,
    withholds,
  };
  const host = {
    clock: () => job.now,
    sleep: (ms) => new Promise((resolve) => timers.push({ at: job.now + ms / 1000, resolve })),
    onInterrupt: (listener) => (job.signal = listener),
    receiveSignals: async () => {},
    idleSeconds: () => Math.max(0, job.now - job.idleSince),
    report: ({ kind }) => job.calls.push(kind),
  };
  supervise({ child: hasChild ? child : undefined, work: hasWork ? work : undefined, limits }, host).then(
    (ending) => (job.ending = ending),
  );
  job.pass = async (seconds) => {
    for (let step = 0; step <= seconds * 10; step++) {
      await new Promise(setImmediate);
      job.now += 0.1;
      if (job.isWaitingForInput) job.inputWait += 0.1;
      for (const { resolve } of timers.filter(({ at }) => at <= job.now + 1e-6)) resolve();
      timers = timers.filter(({ at }) => at > job.now + 1e-6);
    }
    await new Promise(setImmediate);
  };
  return job;
}

const STOP = { kind: "stop reached" };
const WRITE_FAILED = { kind: "write failed" };
const LIMIT = { limits: { timeout: 5 } };
const TIMED_OUT = [124, "failed", "timed out"];

// Each step is a call on the job, or a number of seconds to let pass.
// biome-ignore format: one case to a line
const CASES = [
  ["success", {}, [["copy"], ["exit", 0]], [0, "done", ""], ["replace"]],
  ["a failure", {}, [["exit", 3], ["copy"]], [3, "failed", "exit status 3"], ["keep"]],
  ["a crash", {}, [["copy"], ["exit", "SIGSEGV"]], ["SIGSEGV", "failed", "SIGSEGV"], ["keep"]],
  ["a crash with nothing counted", { hasWork: false }, [["exit", "SIGSEGV"]], ["SIGSEGV", "failed", "SIGSEGV"], []],
  ["a missing command", {}, [["failToStart", "ENOENT"], ["copy"]], [127, "failed", "exit status 127"], ["not started", "keep"]],
  ["one that can't run", { hasWork: false }, [["failToStart", "ENOTDIR"]], [126, "failed", "exit status 126"], ["not started"]],
  ["a trapped signal", {}, [["signal", "SIGTERM"], 5, ["exit", 0], ["copy"]], [0, "cancelled", "SIGTERM"], ["forward SIGTERM", "keep"]],
  ["a trapped signal before a replacement", { withholds: true }, [["signal", "SIGUSR2"], ["exit", 0], ["copy"]], ["SIGUSR2", "cancelled", "SIGUSR2"], ["forward SIGUSR2", "keep"]],
  ["a signal answered with a status", { withholds: true }, [["signal", "SIGINT"], ["exit", 9], ["copy"]], [9, "cancelled", "exit status 9"], ["forward SIGINT", "keep"]],
  ["a survived signal with a slow reader", {}, [["signal", "SIGHUP"], ["exit", 0], 30, ["copy"]], [0, "cancelled", "SIGHUP"], ["forward SIGHUP", "keep"]],
  ["a signal with a stuck reader", {}, [["signal", "SIGTERM"], ["exit", "SIGTERM"], 2], ["SIGTERM", "cancelled", "SIGTERM"], ["forward SIGTERM", "abandon"]],
  ["a signal after the exit", {}, [["exit", 0], ["signal", "SIGINT"], ["copy"]], ["SIGINT", "cancelled", "SIGINT"], ["abandon"]],
  ["a signal in a pipe", { hasChild: false }, [["signal", "SIGHUP"], ["copy"]], ["SIGHUP", "cancelled", ""], ["abandon"]],
  ["a failed write", {}, [["copy", WRITE_FAILED], ["exit", "SIGPIPE"]], [1, "failed", ""], ["keep"]],
  ["a reader that leaves", {}, [["copy", { kind: "reader left" }], ["exit", 1]], ["SIGPIPE", "cancelled", ""], ["keep"]],
  ["the stop", {}, [["copy", STOP], ["exit", "SIGPIPE"]], [0, "done", ""], ["replace"]],
  ["the stop, and a failed sync", { finish: WRITE_FAILED }, [["copy", STOP], ["exit", 0]], [1, "failed", ""], ["replace"]],
  ["the stop, and a command that goes on until a limit", LIMIT, [["copy", STOP], 6], [0, "done", ""], ["timed out", "SIGTERM at 5", "replace"]],
  ["too little data", { finish: { kind: "too small" } }, [["copy"], ["exit", 0]], [1, "failed", "too small"], ["replace"]],
  ["a time limit", LIMIT, [5, ["copy"], 1], TIMED_OUT, ["timed out", "SIGTERM at 5", "keep"]],
  ["a limit that SIGTERM doesn't enforce", { ...LIMIT, diesBy: "SIGKILL", hasWork: false }, [16], TIMED_OUT, ["timed out", "SIGTERM at 5", "SIGKILL at 15"]],
  ["a command that nothing kills", { ...LIMIT, diesBy: "" }, [19], TIMED_OUT, ["timed out", "SIGTERM at 5", "SIGKILL at 15", "abandon"]],
  ["a limit in a pipe", { ...LIMIT, hasChild: false }, [6], TIMED_OUT, ["timed out", "abandon"]],
  ["a limit that isn't reached", { limits: { timeout: 5, stallTimeout: 1 } }, [4, ["copy"], ["exit", 0], 5], [0, "done", ""], ["replace"]],
];

for (const [name, options, steps, expected, calls] of CASES) {
  test(name, async () => {
    const job = fakeJob(options);
    for (const step of steps) {
      if (typeof step !== "number") job[step[0]](step[1]);
      await job.pass(typeof step === "number" ? step : 0);
    }
    assert.deepEqual([outcomeOf(job.ending), statusOf(job.ending), describeEnding(job.ending)], expected);
    assert.deepEqual(job.calls, calls);
    assert.equal(isWholeRun(job.ending), ["success", "a limit that isn't reached"].includes(name));
  });
}

test("a stall counts from the last activity", async () => {
  const job = fakeJob({ hasWork: false, limits: { stallTimeout: 3 } });
  job.idleSince = 4;
  await job.pass(9);
  assert.deepEqual([job.calls, outcomeOf(job.ending)], [["stalled", "SIGTERM at 7"], 124]);
});

test("a failed command waits for a slow reader, but not for a daemon's output", async () => {
  const job = fakeJob();
  job.exit(3);
  await job.pass(30);
  assert.equal(job.ending, undefined);
  job.isWaitingForInput = true;
  await job.pass(1);
  assert.deepEqual([job.calls, outcomeOf(job.ending), statusOf(job.ending)], [["abandon"], 3, "failed"]);
});

test("a command that has succeeded is awaited until its output ends", async () => {
  const job = fakeJob();
  job.isWaitingForInput = true;
  job.exit(0);
  await job.pass(30);
  assert.equal(job.ending, undefined);
});

test("a long sync after a stop is not cut short by an earlier signal", async () => {
  const sync = deferred();
  const job = fakeJob({ finish: sync.promise });
  job.copy(STOP);
  await job.pass(0);
  job.signal("SIGTERM");
  job.exit("SIGTERM");
  await job.pass(5);
  sync.resolve();
  await job.pass(0);
  assert.deepEqual([job.calls, outcomeOf(job.ending)], [["forward SIGTERM", "replace"], 0]);
});
