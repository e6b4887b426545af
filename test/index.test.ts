import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, program, ROOT, shell } from "./helpers/shell.js";
import { TMUX, terminal } from "./helpers/tmux.js";

const PRELUDE = `import { execSync } from "node:child_process";
  import { Tqdm, track, trange, write } from "tqdm-node";
  const gate = (name) => execSync("gate " + name);
  const barFormat = "{desc} {n}";`;
const inTerminal = (t, source) => terminal(t, "node main.mjs; echo end", { files: { "main.mjs": PRELUDE + source } });

test("import and require give one instance", async () => {
  const { out } = await program(`import { Tqdm } from "tqdm-node"; import { createRequire } from "node:module";
    console.log(createRequire(import.meta.url)("tqdm-node").Tqdm === Tqdm);`);
  assert.equal(out, "true\n");
});

test("an open bar doesn't keep the process alive, and ends with it", async () => {
  const { status, records } = await program(`${PRELUDE} new Tqdm({ total: 5, display: "json" }).update();`);
  assert.deepEqual([status, records.at(-1).n, records.at(-1).status], [0, 1, "cancelled"]);
});

test("an open bar handles no signal", async () => {
  const { out } = await program(`${PRELUDE} new Tqdm({ total: 5, display: "json" }).update();
    console.log(process.eventNames().filter((name) => String(name).startsWith("SIG")).length);`);
  assert.equal(out, "0\n");
});

for (const [state, command] of [
  ["left by its reader", "node main.mjs 2> >(head -c1 >/dev/null; exec <&-; touch broken.open)"],
  ["closed", "touch broken.open; node main.mjs 2>&-"],
]) {
  test(`nothing is thrown when stderr is ${state}`, async () => {
    const source = `${PRELUDE} for (const n of trange(2000, { display: "json", mininterval: 0 })) if (n === 1) gate("broken");
      console.log("ok");`;
    const { out, status } = await shell(command, { cwd: folder({ "main.mjs": source }) });
    assert.deepEqual([out, status], ["ok\n", 0]);
  });
}

test("a bad variable is one warning", async () => {
  const { status, frames } = await program(`${PRELUDE} [...trange(1)]; [...trange(1)];`, {
    env: { TQDM_NCOLS: "wide" },
  });
  assert.deepEqual([status, frames.length], [0, 3]);
  assert.match(frames[0], /^tqdm: ignoring TQDM_NCOLS/);
});

test("console output, pino and winston land above the bars, and the capture is undone", TMUX, async (t) => {
  const screen = inTerminal(
    t,
    `import pino from "${ROOT}/node_modules/pino/pino.js"; import winston from "${ROOT}/node_modules/winston/lib/winston.js";
    const loggers = [pino({ base: null, timestamp: false }, process.stdout), winston.createLogger({ transports: [new winston.transports.Console()] })];
    const original = process.stdout.write;
    const bar = new Tqdm({ desc: "bar", barFormat });
    console.log("log"); console.error("error"); write("write");
    process.stdout.write("half"); bar.refresh(); process.stdout.write(" line\\n");
    for (const logger of loggers) logger.info("hi");
    await new Promise(setImmediate);
    gate("go"); bar.close(); console.log(process.stdout.write === original);`,
  );
  const above = [
    "log",
    "error",
    "write",
    "half line",
    '{"level":30,"msg":"hi"}',
    '{"level":"info","message":"hi"}',
    "bar 0",
  ];
  assert.deepEqual(await screen.shows(/message.*\nbar 0$/), above);
  screen.open("go");
  assert.deepEqual(await screen.shows(/end$/), [...above, "true", "end"]);
});

test("nested bars draw from a synchronous loop, and a crash leaves clean lines", TMUX, async (t) => {
  const screen = inTerminal(
    t,
    `for (const _ of trange(2, { desc: "outer", barFormat })) {
      const inner = new Tqdm({ desc: "inner", barFormat: "{desc} {n:.0e}" });
      while (inner.n < 2e6) inner.update();
      while (!inner.update(0));
      gate("go"); process.exit(3);
    }`,
  );
  await screen.shows(/^outer 0\ninner 2e\+06$/);
  screen.open("go");
  await screen.shows(/^outer 0\ninner 2e\+06\nend$/);
});

for (const [code, status] of [
  [1, "failed"],
  [130, "cancelled"],
  [143, "cancelled"],
  [255, "failed"],
]) {
  test(`exit status ${code} leaves an open bar ${status}`, async () => {
    const { records } = await program(`${PRELUDE} new Tqdm({ total: 5, display: "json" }); process.exit(${code});`);
    assert.equal(records.at(-1).status, status);
  });
}
