import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { user } from "../../helpers/jobs.js";
import { folder, LINUX, needs, recordsIn, shell, start, until } from "../../helpers/shell.js";

describe("--pid", { concurrency: 3, ...LINUX }, () => {
  const TWO = "seq 9 | tee a >b; gate go <a & A=$!; gate go <b & B=$!; { await_text '\"b\"' log; touch go.open; } &";
  for (const spelling of ["$A,$B", "$A --pid $B", "$A $B"]) {
    test(`takes several processes: ${spelling}`, async () => {
      const { records } = await shell(`${TWO} tqdm --pid ${spelling} --display json 2>log; cat log >&2`);
      assert.deepEqual(
        records.flatMap(({ desc, status }) => (status === "done" && desc !== "gate" ? desc : [])).sort(),
        ["a", "b"],
      );
    });
  }

  for (const [behaviour, redirection, flags, total] of [
    ["a growing file that is also open for reading is a counter", "1<>", "", null],
    ["--total applies to a growing file", ">", "--total 60", 60],
  ]) {
    test(behaviour, async () => {
      const writer = `{ printf 12; await_text '"n":2' log; printf 34; await_text '"n":4' log; } ${redirection}grown &`;
      const { records } = await shell(`${writer} tqdm --pid $! ${flags} --display json 2>log; cat log >&2`);
      assert.deepEqual([records.at(-1).n, [...new Set(records.map((record) => record.total))]], [4, [total]]);
    });
  }

  test("a file that grows by writes at given positions is followed, after a header too", async () => {
    const writer = `const fs = require("fs"); fs.writeSync(1, "12"); fs.writeFileSync("ready.open", "");
      const seen = (n) => require("child_process").execSync(\`await_text '"n":\${n}' log\`);
      seen(2); fs.writeSync(1, "34", 2); seen(4);`;
    const { records } = await shell(
      "node writer.cjs 1<>grown & gate ready; tqdm --pid $! --display json 2>log; cat log >&2",
      { cwd: folder({ "writer.cjs": writer }) },
    );
    assert.equal(records.findLast(({ desc }) => desc === "grown").n, 4);
  });

  test("a file in append mode starts at its size", async () => {
    const { records } = await shell(
      `printf 123 >old; await_text old log >>old & tqdm --pid $! --display json 2>log; cat log >&2`,
    );
    assert.equal(records.find(({ desc }) => desc === "old").n, 3);
  });

  test("says at once that there is no file to watch", async () => {
    const { status, out } = await shell(
      "mkfifo idle; read -r _ <>idle & P=$!; tqdm --pid $P 2>log & await_text 'no regular file' log; echo >idle; wait $!; wc -l <log",
    );
    assert.deepEqual([status, out.trim()], [0, "1"]);
  });
});

test("--pid follows a process until it exits", LINUX, async () => {
  const run = start(
    "exec 3<&0; head -c 1000 /dev/zero >big; (head -c 400 >/dev/null; read -r _ <&3) <big & tqdm --pid $! --display json",
  );
  await until(() => recordsIn(run.err).some(({ desc, n, total }) => desc === "big" && n === 400 && total === 1000));
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});

test("--pid names a process that doesn't exist", LINUX, async () => {
  const missing = await shell("tqdm --pid 999999999");
  assert.deepEqual(
    [missing.status, missing.frames],
    [1, ["tqdm: there is no process 999999999; find its number with pgrep"]],
  );
});

const labels = (run) => recordsIn(run.err).map(({ desc }) => desc);

describe("--pid", { concurrency: 4, ...LINUX }, () => {
  test("a name follows every process of that name, later ones too", async () => {
    const me = user();
    const name = `a-long-program-name-${process.pid}`;
    await me.shell(`cp $(command -v bash) ${name}; echo data | tee one >two`);
    const reader = (file) => me.start(`exec ./${name} -c 'touch ${file}.on; gate end; :' 3<${file}`);
    reader("one");
    const run = me.start(`until [ -e one.on ]; do sleep .02; done; tqdm --display json --pid ${name}`);
    await until(() => labels(run).includes("one"));
    reader("two");
    await until(() => labels(run).includes("two"));
    await me.shell("touch end.open");
    assert.equal((await run.ended).status, 0);
  });

  test("a name that no process has is one line", async () => {
    const { status, err } = await user().shell("tqdm --pid no-such-program");
    assert.deepEqual([status, err], [1, 'tqdm: none of your processes is named "no-such-program"; find it with ps\n']);
  });

  test("a tqdm shows its own bar, to its end", async () => {
    const me = user();
    me.start("{ seq 3; gate more; seq 2; gate end; seq 1; } | tqdm --desc copy --total 6");
    const run = me.start(`tqdm --display json --pid ${(await me.listed("copy")).pid}`);
    await until(() => recordsIn(run.err).some(({ n }) => n === 3));
    await me.shell("touch more.open");
    await until(() => recordsIn(run.err).some(({ n }) => n === 5));
    await me.shell("touch end.open");
    const { records, err } = await run.ended;
    const { desc, n, total, status } = records.at(-1);
    assert.deepEqual([desc, n, total, status], ["copy", 6, 6, "done"]);
    assert.doesNotMatch(err, /^tqdm: /m);
  });

  test("a tqdm shows the bars beneath its row too", async () => {
    const me = user();
    me.start("tqdm --desc outer -x sh -c 'gate end | tqdm --desc inner --history false'");
    const run = me.start(`tqdm --display json --pid ${(await me.listed("outer")).pid} 2> >(cat >&2)`);
    await until(
      () => labels(run).includes("inner") && labels(run).includes("outer"),
      () => run.err,
    );
    await me.shell("touch end.open");
    assert.equal((await run.ended).status, 0);
  });

  test("a process whose main thread has exited is still followed", needs("python3"), async () => {
    const me = user();
    const script = `import ctypes, os, threading
held = open("held")
threading.Thread(target=lambda: (os.system("gate end"), os._exit(0))).start()
ctypes.CDLL(None).pthread_exit(None)`;
    const run = me.start(
      `echo data >held; echo '${script}' >main$$.py; python3 main$$.py &
      await_text zombie /proc/$!/status; tqdm --display json --pid main$$.py`,
    );
    await until(() => labels(run).includes("held"));
    await me.shell("touch end.open");
    assert.equal((await run.ended).status, 0);
  });
});
