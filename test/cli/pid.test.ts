import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { user } from "../helpers/jobs.js";
import { LINUX, needs, recordsIn, until } from "../helpers/shell.js";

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
