import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { folder, LINUX, needs, shell } from "../../helpers/shell.js";

const PYTHON = { skip: LINUX.skip || needs("python3").skip };
const python = (source, words = "") => shell(`python3 main.py ${words}`, { cwd: folder({ "main.py": source }) });

describe("a terminal that hangs up", { concurrency: 2, ...PYTHON }, () => {
  const source = `import os, pty, sys, time
def wait_for(name, text):
    while not (os.path.exists(name) and text in open(name).read()): time.sleep(0.02)
pid, terminal = pty.fork()
if not pid: os.execvp("sh", ["sh", "-c", sys.argv[1]])
wait_for("err", "running")
if sys.argv[2] == "close": os.close(terminal)
else: os.killpg(pid, 1)
if sys.argv[2] == "exit": time.sleep(0.05), os.kill(pid, 9)
if sys.argv[2] == "kill": wait_for("err", "cancelled")
else: os.waitpid(pid, 0)
open("go.open", "w"), time.sleep(0.2)
while not any(status in open("err").read() for status in ("done", "cancelled")): time.sleep(0.02)
print("done" in open("err").read())`;
  const writer = "nohup sh -c 'gate go; echo data' 2>/dev/null";
  for (const [behaviour, job, how, survives] of [
    ["is survived by a copy that doesn't use it", `${writer} | nice nohup tqdm >out`, "close", true],
    ["ends a copy that writes to it", `${writer} | tqdm`, "close", false],
    ["is survived where the shell signals just before", `trap : HUP; ${writer} | tqdm >out`, "exit", true],
    ["is told from a SIGHUP that someone sends", `trap : HUP; ${writer} | tqdm >out`, "kill", false],
  ]) {
    test(behaviour, async () => {
      const { out } = await python(source, `"${job} --display json 2>err; :" ${how}`);
      assert.equal(out, survives ? "True\n" : "False\n");
    });
  }
});
