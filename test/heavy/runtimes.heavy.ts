import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { ROOT, shell } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";
import { project, TOOLS, WITH_TOOLS } from "./project.js";

const FILES = {
  "task.mjs": "export default (n, { bar, shared }) => { bar.update(); console.log('task'); return n * shared; };",
  "console.mjs": `import { trange } from "tqdm-node";
    for (const step of trange(2, { barFormat: "bar {n}" })) { console.log("out", step); console.error("err", step); }`,
  "helpers.mjs": `import { Readable, Writable } from "node:stream"; import { pipeline } from "node:stream/promises";
    import { all, map, tqdmResponse, tqdmTransform, track } from "tqdm-node";
    await all([1, 2]); await map([1, 2, 3], (n) => n);
    await pipeline(Readable.from(["four"]), tqdmTransform(), new Writable({ write: (_, __, done) => done() }));
    await tqdmResponse(new Response("fives")).text();
    track(() => {});`,
  "pool.mjs": `import * as library from "tqdm-node";
    const options = { shared: 2, workerBars: true, concurrency: 1 };
    console.log(String(await library[process.argv[2]](new URL("./task.mjs", import.meta.url), [1, 2], options)));`,
};

for (const [name, run] of Object.entries({ Bun: "bun", Deno: "deno run -A" })) {
  test(`${name}: console output prints above a loop's bar`, TMUX, async (t) => {
    const screen = terminal(t, `cd ${project(FILES)}; NO_COLOR=1 ${run} console.mjs`, { env: WITH_TOOLS });
    await screen.shows(/^out 0\nerr 0\nout 1\nerr 1\nbar 2$/);
  });

  test(`${name}: promises, streams and track count`, async () => {
    const { records, status } = await shell(`TQDM_DISPLAY=json ${run} helpers.mjs`, {
      cwd: project(FILES),
      env: WITH_TOOLS,
    });
    const counts = records.filter((record) => record.status === "done").map(({ n }) => n);
    assert.deepEqual([status, counts], [0, [2, 3, 4, 5, 0]]);
  });

  for (const kind of ["threadMap", "processMap"]) {
    test(`${name}: ${kind} works`, async () => {
      const { out, err } = await shell(`${run} pool.mjs ${kind}`, { cwd: project(FILES), env: WITH_TOOLS });
      assert.equal(out, "task\ntask\n2,4\n", err);
    });
  }
}

const COMMAND = "node_modules/tqdm-node/bin/tqdm.js --display json";

test("Bun: the command copies a large input whole", async () => {
  const script = `seq 3000000 | bun ${COMMAND} | dd bs=500 status=none | cmp - <(seq 3000000)`;
  const { status, records } = await shell(script, { cwd: project(FILES), env: WITH_TOOLS });
  assert.deepEqual([status, records.at(-1).n], [0, 3e6]);
});

test("Deno: the command refuses before it reads anything", async () => {
  const script = `echo data | { deno run -A ${COMMAND}; echo $?; cat; }`;
  const { out, err } = await shell(script, { cwd: project(FILES), env: WITH_TOOLS });
  assert.equal(out, "1\ndata\n");
  assert.match(err, /^tqdm: .* run it with Node or Bun\n$/);
});

const TYPESCRIPT = {
  "task.ts": "export default (n: number): number => n * 2;",
  "main.mts": `import { processMap, threadMap } from "tqdm-node";
    for (const map of [threadMap, processMap]) console.log(await map("task.ts", [21]).catch((error) => error.message));`,
};

test("under tsx, a pool runs a TypeScript module", async () => {
  const cwd = project(TYPESCRIPT);
  symlinkSync(`${ROOT}/node_modules/tsx`, `${cwd}/node_modules/tsx`);
  assert.equal((await shell("tsx main.mts", { cwd, env: WITH_TOOLS })).out, "[ 42 ]\n[ 42 ]\n");
});

test("where Node can't import TypeScript and tsx is missing, the error says how", {
  skip: Boolean(process.features.typescript) && "this Node imports TypeScript",
}, async () => {
  const { out } = await shell("cp main.mts main.mjs; node main.mjs", { cwd: project(TYPESCRIPT) });
  assert.match(out, /^(tqdm: this Node can't import .*task\.ts; install tsx .*\n){2}$/);
});

const casesFor = (tool) => `
  test("a loop", () => expect([...trange(3)]).toEqual([0, 1, 2]));
  test("a timeout", async () => { for await (const value of asCompleted([1], { timeout: 9 })) expect(value).toBe(1); });
  test("an open bar under fake timers", () => {
    ${tool}.useFakeTimers();
    const bar = new Tqdm({ total: 2 });
    ${tool}.runAllTimers();
    expect(${tool}.getTimerCount()).toBe(0);
    bar.close();
    ${tool}.useRealTimers();
  });
  test.each([threadMap, processMap])("a pool under fake timers", async (map) => {
    ${tool}.useFakeTimers();
    expect([...(await map("task.mjs", [1, 2], { shared: 2 }))]).toEqual([2, 4]);
    ${tool}.useRealTimers();
  });`;
const NAMES = "{ asCompleted, processMap, threadMap, Tqdm, trange }";

for (const [version, tools] of Object.entries({
  current: TOOLS,
  previous: `${ROOT}/test/heavy/previous/node_modules`,
})) {
  for (const flags of [
    "--env=node",
    `--env=${tools}/jest-environment-jsdom`,
    `--config '{"fakeTimers":{"enableGlobally":true}}'`,
  ]) {
    test(`the ${version} jest ${flags.replace(tools, "")}`, async () => {
      const cwd = project({ ...FILES, "a.test.js": `const ${NAMES} = require("tqdm-node"); ${casesFor("jest")}` });
      const { status, err } = await shell(`${tools}/.bin/jest --cacheDirectory cache ${flags}`, {
        cwd,
        env: WITH_TOOLS,
      });
      assert.equal(status, 0, err);
      assert.match(err, /5 passed/);
    });
  }

  for (const [when, start] of Object.entries({ after: "", before: "vi.useFakeTimers();" })) {
    test(`the ${version} vitest, with fake timers installed ${when} the import`, async () => {
      const source = `${start} const ${NAMES} = await import("tqdm-node"); vi.useRealTimers(); ${casesFor("vi")}`;
      const cwd = project({ ...FILES, "a.test.mjs": source });
      const { status, out, err } = await shell(`NO_COLOR=1 ${tools}/.bin/vitest run --globals`, {
        cwd,
        env: WITH_TOOLS,
      });
      assert.equal(status, 0, out + err);
      assert.match(out, /5 passed/);
    });
  }
}
