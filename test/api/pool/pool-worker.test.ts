import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { folder, LINUX, shell } from "../../helpers/shell.js";

const TASK = 'export default () => { for (let line = 0; line < 600; line++) console.log("x".repeat(99)); };';

describe("a pool", { concurrency: 3 }, () => {
  for (const kind of ["threadMap", "processMap"]) {
    test(`${kind}: a slow reader gets all that the tasks print, before the program's next line`, async () => {
      const main = `import { ${kind} } from "tqdm-node";
        await ${kind}("task.mjs", [1, 2], { display: "none" });
        console.log("end");`;
      const cwd = folder({ "task.mjs": TASK, "main.mjs": main });
      const { out } = await shell(`node main.mjs | while IFS= read -r line; do echo "$line"; done`, { cwd });
      assert.equal(out.length, 1200 * 100 + 4);
      assert.ok(out.endsWith("\nend\n"));
    });
  }

  for (const kind of ["threadMap", "processMap"]) {
    const run = (task, items) => {
      const main = `import { ${kind} } from "tqdm-node"; await ${kind}("task.mjs", ${items}, { concurrency: 2 });`;
      return shell("node main.mjs", { cwd: folder({ "task.mjs": task, "main.mjs": main }) });
    };

    test(`${kind}: a rejection that the last task never awaited fails the run`, async () => {
      const { status, err } = await run('export default () => void Promise.reject(new Error("forgotten"));', "[1]");
      assert.equal(status, 1);
      assert.match(err, /forgotten/);
    });

    test(`${kind}: what a blocked task has printed arrives, though another fails`, async () => {
      const task = `import { execSync } from "node:child_process";
        export default (isFailing) => {
          if (isFailing) throw new Error(execSync("gate printed"));
          for (const line of "abc") console.log(line);
          execSync("touch printed.open");
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
        };`;
      assert.equal((await run(task, "[true, false]")).out, "a\nb\nc\n");
    });
  }

  test("processMap needs no temporary folder", LINUX, async () => {
    const main = `import { processMap } from "tqdm-node";
      console.log(await processMap("task.mjs", [1, 2], { shared: 10, workerBars: true }));`;
    const cwd = folder({ "task.mjs": "export default (n, { shared }) => n * shared;", "main.mjs": main });
    const { out } = await shell("XDG_RUNTIME_DIR= TMPDIR=/proc/none node main.mjs", { cwd });
    assert.equal(out, "[ 10, 20 ]\n");
  });
});
