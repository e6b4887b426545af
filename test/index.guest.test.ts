// The library never holds, reorders or loses the program's output, hides its errors, or changes its exit status.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { folder, LINUX, program, shell } from "./helpers/shell.js";
import { TMUX, terminal } from "./helpers/tmux.js";

const PRELUDE = `import { execSync, spawn } from "node:child_process"; import fs from "node:fs";
  import { setImmediate as turn } from "node:timers/promises";
  import { StateBar, Tqdm, write } from "tqdm-node";
  const gate = (name) => execSync("gate " + name);`;
const run = (source, command = "node main.mjs") => shell(command, { cwd: folder({ "main.mjs": PRELUDE + source }) });

const CHILD = `${PRELUDE} const bar = new Tqdm({ barFormat: "child" });
  console.log("one"); gate("two"); console.log("two"); process.stdout.write("ha"); gate("three"); console.log("lf"); bar.close();`;

for (const [fate, source] of [
  ["blocked", 'gate("end");'],
  ["killed", 'gate("fate"); process.kill(process.pid, "SIGKILL");'],
]) {
  test(`a child's output is whole, in order and clear of the bars while its parent is ${fate}`, TMUX, async (t) => {
    const main = `${PRELUDE} new Tqdm({ barFormat: "parent" }); spawn("node", ["child.mjs"], { stdio: "inherit" }); ${source}`;
    const script = "exec 3>&2 2>/dev/null; node main.mjs 2>&3; touch two.open";
    const screen = terminal(t, script, { files: { "main.mjs": main, "child.mjs": CHILD } });
    await screen.shows(/^one\nparent\nchild$/);
    screen.open(fate === "killed" ? "fate" : "two");
    await screen.shows(/\ntwo\nha$/);
    screen.open("three");
    const rows = await screen.shows(/\nhalf\nchild/);
    assert.deepEqual(
      rows.filter((row) => row !== "parent"),
      ["one", "two", "half", "child"],
    );
  });
}

for (const ending of ["", "process.exit();", 'process.on("exit", () => new Tqdm({ display: "json" }).close());']) {
  test(`last records reach a late reader of a non-blocking stderr: ${ending || "a natural end"}`, async () => {
    const source = `console.error("hello"); for (let i = 0; i < 1000; i++) new Tqdm({ display: "json" }).close();
      fs.writeFileSync("written.open", ""); ${ending}`;
    const { out } = await run(source, "node main.mjs 2>&1 | (gate written; grep -c '\"done\"')");
    assert.equal(out, ending.includes("Tqdm") ? "1001\n" : "1000\n");
  });
}

const FULL = 'const file = fs.createWriteStream("/dev/full"); await new Promise((done) => file.on("ready", done));';
const METER = "new Tqdm({ file }).close();";

for (const [what, source, status] of [
  ["only the meter's write to stdout", `const file = process.stdout; ${METER}`, 0],
  ["the program's write after the meter's", `const file = process.stdout; ${METER} file.write("data");`, 1],
  ["the program's write before the meter's", `const file = process.stdout; file.write("data"); ${METER}`, 1],
  ["the program's later write", `const file = process.stdout; ${METER} await turn(); file.write("data");`, 1],
  ["only the meter's write to a stream", FULL + METER, 0],
  ["the program's write to a stream", `${FULL}${METER} file.write("data");`, 1],
  ["a write to a stream that the meter broke", `${FULL}${METER} file.on("close", () => file.write("data"));`, 1],
  ["a line from write()", `${FULL} write("data", { file });`, 1],
  ["opening the stream", `const file = fs.createWriteStream("no/such"); ${METER}`, 1],
]) {
  test(`the status is ${status} when what fails is ${what}`, LINUX, async () => {
    const result = await run(source, "node main.mjs >/dev/full");
    assert.deepEqual([result.status, /ENOSPC|ENOENT/.test(result.err)], [status, status === 1]);
  });
}

test("a last frame doesn't destroy a stream that the program has ended", async () => {
  const source = `const file = fs.createWriteStream("out"); const bar = new Tqdm({ file }); file.end("data"); bar.close();`;
  const { out, status } = await run(source, "node main.mjs && cat out");
  assert.deepEqual([out, status], ["data", 0]);
});

for (const option of ['report: "big"', 'progressFile: "big"', 'display: report("big")']) {
  test(`a large file is spared by ${option}`, async () => {
    const source = `import { Tqdm } from "tqdm-node"; import { report } from "tqdm-node/report"; new Tqdm({ ${option} }).close();`;
    const { status, err, cwd } = await program(source, { files: { big: Buffer.alloc(2e6) } });
    assert.deepEqual([status, statSync(`${cwd}/big`).size], [0, 2e6]);
    assert.match(err, /^tqdm: can't write .*big": it is over 1 MiB/);
  });
}

test("the program's stdout is spared by a report", async () => {
  const { cwd } = await run('console.log("data"); new Tqdm({ report: "out" }).close();', "node main.mjs >out");
  assert.equal(readFileSync(`${cwd}/out`, "utf8"), "data\n");
});

test("a progress file keeps its mode", async () => {
  const { cwd } = await run('new Tqdm({ progressFile: "p" }).close();', ": >p; chmod 600 p; node main.mjs");
  assert.deepEqual([statSync(`${cwd}/p`).mode & 0o777, statSync(`${cwd}/p`).size > 0], [0o600, true]);
});

test("a bar that is dropped is collected and cancelled, unless threads can still move it", async () => {
  const source = `const ended = [];
    const display = { show: ({ desc, status }) => status === "running" || ended.push(desc + " " + status) };
    class Own extends Tqdm { snapshot() { return super.snapshot(); } }
    const kept = new Tqdm({ desc: "kept", display });
    (() => {
      for (const Kind of [Tqdm, StateBar, Own]) new Kind({ desc: Kind.name, display });
      new Tqdm({ desc: "shared", display }).share();
    })();
    for (let turns = 0; turns < 10; turns++) await turn().then(() => gc());
    console.log(ended.sort().join(), kept.n);`;
  const { out } = await run(source, "node --expose-gc main.mjs");
  assert.equal(out, "Own cancelled,StateBar cancelled,Tqdm cancelled 0\n");
});

for (const [how, env, code] of [
  ["by default", {}, ""],
  ["not under TQDM_WATCH_CHILDREN=false", { TQDM_WATCH_CHILDREN: "false" }, ""],
  ["not after configure", {}, "configure({ watchChildren: false });"],
]) {
  test(`children are watched: ${how}`, async () => {
    const { out } = await program(
      `import { hasSubscribers } from "node:diagnostics_channel"; import { configure } from "tqdm-node"; ${code}
      console.log(["child_process", "worker_threads"].map(hasSubscribers).join());`,
      { env },
    );
    assert.equal(out, how === "by default" ? "true,true\n" : "false,false\n");
  });
}
