// Seeded runs with random modes, descriptors, chunking and faults.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import fc from "fast-check";
import { folder, LINUX, start, until } from "./shell.js";

const NUMBERS = Buffer.from(Array.from({ length: 1_700_000 }, (_, index) => `${(index * 7919) % 100_003}\n`).join(""));
const lines = (data) => data.toString().split("\n").filter(Boolean);
const MODES = {
  "--bytes": (data) => data.length,
  "--bytes --zero_copy": (data) => data.length,
  "--bytes --buf_size 4099": (data) => data.length,
  "--delim '\\n'": (data) => lines(data).length,
  "--update": (data) => lines(data).reduce((sum, line) => sum + Number(line), 0),
};
// What Node gives a child is a socket.
const INPUTS = { socket: "", pipe: "< <(cat 2>&-)", file: "<in" };
const OUTPUTS = { socket: "1>&3", pipe: "> >(cat >out 2>&3)", file: ">out", appended: ">>out" };
const HARMLESS = ["none", "SIGSTOP", "SIGWINCH", "SIGUSR1", "stderr closed"];
const FATAL = ["SIGINT", "SIGTERM", "SIGHUP"];

const plans = fc.record({
  mode: fc.constantFrom(...Object.keys(MODES)),
  input: fc.constantFrom(...Object.keys(INPUTS)),
  output: fc.constantFrom(...Object.keys(OUTPUTS)),
  fault: fc.constantFrom(...HARMLESS, ...FATAL, "file too large"),
  size: fc.constantFrom(1, 70_001, 5e6, 9e6),
  chunk: fc.constantFrom(4097, 65_537, 1 << 20),
});

export function describeFaults({ seed, numRuns }) {
  describe("the output is a prefix of the input, and status 0 means all of it", { ...LINUX, concurrency: 2 }, () => {
    for (const plan of fc.sample(plans, { seed, numRuns, unbiased: true })) {
      if (FATAL.includes(plan.fault) && plan.input === "file") plan.input = "pipe";
      if (plan.fault === "file too large") Object.assign(plan, { output: "file", size: 9e6 });
      test(Object.values(plan).join(", "), () => check(plan));
    }
  });
}

async function check({ mode, input, output, fault, size, chunk }) {
  const data = NUMBERS.subarray(0, size);
  const limit = fault === "file too large" ? "ulimit -f 6000;" : "";
  const stderr = fault === "stderr closed" ? "2>&-" : "";
  const script = `exec 3>&1; ${limit} exec tqdm --display json ${mode} ${INPUTS[input]} ${OUTPUTS[output]} ${stderr}`;
  const run = start(script, { cwd: folder(input === "file" ? { in: data } : {}) });
  const { child } = run;
  child.stdin.on("error", () => {});
  if (!stderr) await until(() => run.err);
  for (let at = 0; at < size && input !== "file" && child.exitCode === null; at += chunk) {
    await new Promise((resolve) => child.stdin.write(data.subarray(at, at + chunk), resolve));
    if (fault.startsWith("SIG") && HARMLESS.includes(fault) && at % 7 === 0) child.kill(fault) && child.kill("SIGCONT");
  }
  if (FATAL.includes(fault)) child.kill(fault);
  child.stdin.end();

  const { status, signal, records, err, out } = await run.ended;
  const passed = output === "socket" ? Buffer.from(out) : readFileSync(`${run.cwd}/out`);
  const last = records.at(-1);
  assert.ok(data.subarray(0, passed.length).equals(passed), "wrong bytes");
  assert.doesNotMatch(err, / {4}at /);
  if (HARMLESS.includes(fault)) {
    assert.deepEqual([status, passed.length], [0, size]);
    if (!stderr) assert.deepEqual([last.n, last.status], [MODES[mode](data), "done"]);
    return;
  }
  assert.deepEqual([signal ?? status, last.status], FATAL.includes(fault) ? [fault, "cancelled"] : [1, "failed"]);
  if (mode.includes("--bytes")) assert.ok(last.n <= passed.length, "counts more than it passed on");
}
