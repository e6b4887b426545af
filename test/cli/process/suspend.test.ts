import assert from "node:assert/strict";
import { test } from "node:test";
import { WITHOUT_KOFFI } from "../../helpers/copy.js";
import { folder, LINUX, needs, shell } from "../../helpers/shell.js";
import { ON_TERMINAL, terminal } from "../../helpers/tmux.js";

const PYTHON = { skip: LINUX.skip || needs("python3").skip };

test("however often Ctrl-Z arrives, one fg continues the copy", PYTHON, async () => {
  const source = `import os, signal, subprocess, time
job = subprocess.Popen(["tqdm", "--display", "json"], stdin=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=os.setpgrp)
job.stderr.readline()
for n in range(1, 6):
    while open(f"/proc/{job.pid}/stat").read().split()[2] != "T": job.send_signal(signal.SIGTSTP)
    job.send_signal(signal.SIGCONT), job.stdin.write(b"%d\\n" % n), job.stdin.flush()
    while b'"n":%d' % n not in job.stderr.readline(): pass
job.stdin.close()`;
  const { out } = await shell("python3 main.py", { cwd: folder({ "main.py": source }) });
  assert.equal(out, "1\n2\n3\n4\n5\n");
});

/** Runs a job whose helper program presses Ctrl-Z before it does its work. The script goes on only once the job has stopped. */
function stopInHelper(t, helper, job) {
  const files = {
    [helper]: `#!/bin/sh\n[ -e pressed ] || { : >pressed; kill -TSTP 0; }\nPATH=\${PATH#*:} exec ${helper} "$@"`,
  };
  const script = `chmod +x ${helper}; PATH=$PWD:$PATH; set -m; ${job} >out; touch go.open; fg >/dev/null; echo $? $(cat out)`;
  return terminal(t, script, { files, env: WITHOUT_KOFFI });
}

test("Ctrl-Z gives the prompt back while tqdm waits for a helper", ON_TERMINAL, async (t) => {
  await stopInHelper(t, "stty", "{ gate go; echo data; } | tqdm --display pinned").shows(/^0 data$/m);
});

test("Ctrl-Z gives the prompt back while tqdm is starting the command", ON_TERMINAL, async (t) => {
  await stopInHelper(t, "mkfifo", "tqdm --bytes -x echo data").shows(/^0 data$/m);
});
