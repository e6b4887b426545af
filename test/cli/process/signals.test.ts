import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { descriptorTarget } from "../../../src/system/proc.js";
import { folder, LINUX, start, until } from "../../helpers/shell.js";

/** The TCP sockets that a process has open. */
function tcpSockets(pid) {
  const table = readFileSync("/proc/net/tcp", "utf8");
  const inodes = readdirSync(`/proc/${pid}/fd`).map(
    (fd) => /socket:\[(\d+)/.exec(descriptorTarget(pid, Number(fd)) ?? "")?.[1],
  );
  return inodes.filter((inode) => inode && table.includes(` ${inode} `));
}

const RECORD = '{"tqdm":1,"id":"a","n":7}\n';

for (const [job, input, line] of [
  ["--null", "1\n".repeat(7), /^7it \[/m],
  ["--collect", RECORD, /^total: 7it \[/m],
  ["--desc job --exec -- cat", "", /^job: 00:\d\d$/m],
  ["--desc job --exec -- node -e 'fs.writeFileSync(`up`, ``); process.stdin.resume()'", "", /^job: 00:\d\d$/m],
  ["--pid $!", "", /^in: +0%.* 0\.00\/2\.00 /m],
]) {
  test(`SIGUSR1 prints the meter, opens no port and lets the job go on: ${job}`, LINUX, async () => {
    const watched = job.includes("--pid") ? "exec 3<&0; read -r _ 4<in <&3 &" : "";
    const run = start(`${watched} exec tqdm --display none --progress_file p ${job}`, { cwd: folder({ in: "1\n" }) });
    run.child.stdin.write(input);
    await until(() => existsSync(`${run.cwd}/${job.includes("node") ? "up" : "p"}`));
    await until(
      () => run.child.kill("SIGUSR1") && line.test(run.err),
      () => run.err,
    );
    assert.deepEqual(tcpSockets(run.child.pid), []);
    run.child.stdin.end();
    const { status, err } = await run.ended;
    assert.equal(status, 0);
    assert.doesNotMatch(err, /Debugger/);
  });
}

test("a SIGUSR1 that comes while Node starts leaves no port open", LINUX, async () => {
  const early = `process.kill(process.pid, "SIGUSR1"); for (const end = Date.now() + 5000; !require("inspector").url() && Date.now() < end; );`;
  const run = start("NODE_OPTIONS='-r ./early.cjs' exec tqdm --display json", { cwd: folder({ "early.cjs": early }) });
  await until(() => run.err.split("running").length > 2);
  assert.match(run.err, /Debugger listening/);
  assert.deepEqual(tcpSockets(run.child.pid), []);
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});

test("--exec passes SIGUSR1 on to a command that handles it", LINUX, async () => {
  const run = start(
    `exec tqdm --display json --exec -- sh -c 'trap "exit 9" USR1; echo up; while sleep .05; do :; done'`,
  );
  await until(() => run.out && run.err);
  run.child.kill("SIGUSR1");
  assert.equal((await run.ended).status, 9);
});

test("--exec keeps SIGUSR1 from a script that would only clean up and die", LINUX, async () => {
  const run = start(
    `exec tqdm --display json --desc job --exec -- bash -c 'trap : EXIT; echo up; read; echo finished'`,
  );
  await until(() => run.out && run.err);
  run.child.kill("SIGUSR1");
  await until(() => /^job: .*"elapsed":[1-9]/ms.test(run.err));
  run.child.stdin.end("\n");
  const { status, out } = await run.ended;
  assert.deepEqual([status, out], [0, "up\nfinished\n"]);
});
