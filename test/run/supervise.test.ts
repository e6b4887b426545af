// A real command behaves as it does bare, and its job ends in one way.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { WITHOUT_KOFFI } from "../helpers/copy.js";
import { COMMAND, LINUX, needs, portableCommand, shell, start, until } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";

const ON_TERMINAL = { concurrency: 3, skip: LINUX.skip || TMUX.skip };
const IS_GONE = `case $(cut -d' ' -f3 /proc/$(cat pid)/stat 2>&-) in ''|Z) echo gone;; *) kill -9 $(cat pid); echo alive;; esac`;

describe("on a terminal", ON_TERMINAL, () => {
  test("the command has that terminal, and its row is pinned below", async (t) => {
    const screen = terminal(t, "tqdm -x sh -c 'test -t 0 -a -t 1 -a -t 2 && echo bare; gate go'; echo end", {
      rows: 6,
    });
    await screen.shows(/^bare\n{5}.*test: .*$/);
    screen.open("go");
    await screen.shows(/^bare\n.*test: 00:\d\d\nend$/);
    assert.equal(screen.scrollRegion(), "0 5");
  });

  test("its stderr is the terminal while its stdout is counted", async (t) => {
    await terminal(t, "tqdm --bytes -x sh -c 'test -t 2 && echo bare' >f; cat f").shows(/\nbare$/);
  });

  test("a pager has the whole window, and the row ends below it", needs("less"), async (t) => {
    const screen = terminal(t, "seq 99 >f; tqdm -x less f; echo end", { rows: 6 });
    await screen.shows(/^1\n2\n3\n4\n5\n[f:]$/);
    screen.type("q");
    await screen.shows(/^.*less: 00:\d\d\nend$/);
  });

  test("a question keeps its answer", async (t) => {
    const screen = terminal(t, `tqdm --desc job -x sh -c 'printf "sure? "; read answer; echo got $answer'`);
    await screen.shows(/^sure\?\n+.*job: /);
    screen.type("ye");
    await screen.shows(/^sure\? ye\n+.*job: 00:0[1-9]/);
    screen.type("s", "Enter");
    await screen.shows(/^sure\? yes\ngot yes\n.*job: .*$/);
  });

  test("a command that stops only itself gives the shell its prompt", async (t) => {
    const job = "tqdm --disable -x sh -c 'kill -TSTP $$; echo resumed'";
    await terminal(t, `set -m; ${job}; echo prompt; fg >/dev/null; echo $?`).shows(/prompt\nresumed\n0$/);
  });

  test("a stop by Ctrl-Z counts for no limit", async (t) => {
    const job = "tqdm --timeout 2.5 --stall_timeout 2.5 -x cat pipe";
    const screen = terminal(
      t,
      `set -m; mkfifo pipe; ${job}; sleep 3; (sleep .3; : >pipe) & fg %1 >/dev/null; echo status $?`,
    );
    await screen.shows(/cat: /);
    screen.type("C-z");
    await screen.shows(/status 0$/);
  });
});

describe("what the command is given", { concurrency: 3, ...LINUX }, () => {
  test("the environment's very bytes", async () => {
    const env = String.raw`env A=$'caf\xe9' $'B\xff=1' a.b=2`;
    const { status } = await shell(
      `${env} env >a; ${env} node ${COMMAND} -x env >b; diff -a <(sort a) <(grep -av ^TQDM_OWNER= b | sort)`,
    );
    assert.equal(status, 0);
  });

  test("the descriptors of process substitutions, and none of its output's", async () => {
    const list = "sh -c 'ls /proc/$$/fd; cat $0 $1' <(echo a) <(echo b)";
    const { out } = await shell(`${list} >bare; tqdm --output ours -x ${list}; cmp bare ours; tail -2 ours`);
    assert.equal(out, "a\nb\n");
  });

  test("a path through a file can't be run", async () => {
    for (const flags of ["", "--bytes"]) {
      const { status, frames } = await shell(`touch f; tqdm ${flags} -x f/x`);
      assert.deepEqual([status, frames[0]], [126, `tqdm: can't run "f/x": not a directory`]);
    }
  });
});

describe("a failure", { concurrency: 3, ...LINUX }, () => {
  for (const flags of [
    "--delay 1d",
    "--leave false",
    "--bytes --wait --delay 1d",
    "--collect --leave false --log error",
  ]) {
    test(`is shown under ${flags}, and a success isn't`, async () => {
      const { frames } = await shell(`tqdm ${flags} -x true; tqdm ${flags} -x sh -c 'exit 3'`);
      assert.equal(frames.length, 1);
      assert.match(frames[0], /failed, exit status 3/);
    });
  }

  for (const [how, env] of [
    ["", {}],
    [", without koffi", WITHOUT_KOFFI],
  ]) {
    test(`doesn't wait for a daemon that holds stdout${how}`, async () => {
      const job = "tqdm --output f -x sh -c 'echo half; gate end 2>&- & exit 3'";
      assert.equal((await shell(`${job}; echo $?; touch end.open; cat f.partial`, { env })).out, "3\nhalf\n");
    });
  }
});

for (const flags of ["", "--bytes"]) {
  test(`a command that answers a signal with 0 is cancelled: ${flags}`, LINUX, async () => {
    const run = start(
      `exec tqdm --display json ${flags} -x sh -c 'trap "exit 0" TERM; echo up; while sleep .05; do :; done'`,
    );
    await until(() => run.out);
    run.child.kill("SIGTERM");
    const { status, records } = await run.ended;
    assert.deepEqual([status, records.at(-1).status], [0, "cancelled"]);
  });
}

describe("limits", { concurrency: 4, ...LINUX }, () => {
  for (const [who, script] of [
    ["a child", "sleep 60 & echo $! >pid; wait"],
    ["an orphan in a session of its own", "(setsid sleep 60 & echo $! >pid); sleep 60"],
    ["a stopped child with an empty environment", "env -i sleep 60 & echo $! >pid; kill -STOP $!; wait"],
  ]) {
    test(`--timeout ends ${who}`, async () => {
      const { out, frames } = await shell(`tqdm --timeout 0.8 -x sh -c '${script}'; echo $?; ${IS_GONE}`);
      assert.equal(out, "124\ngone\n");
      assert.deepEqual(
        frames.filter((frame) => frame.startsWith("tqdm: ")),
        ["tqdm: the job has run for 0.8 s, so --timeout ends it"],
      );
      assert.match(frames.at(-1), /failed, timed out$/);
    });
  }

  test("a stalled dump keeps the old file", async () => {
    const job = "tqdm --stall_timeout 0.8 --output f -x sh -c 'echo half; sleep 60'";
    const { out, err } = await shell(`echo old >f; ${job}; echo $?; cat f f.partial`);
    assert.deepEqual([out, /has stalled for 0.8 s/.test(err)], ["124\nold\nhalf\n", true]);
  });

  for (const [work, script] of [
    ["computing", `timeout 3 sh -c "while :; do :; done"`],
    [
      "traffic on a socket",
      `python3 -c "import socket, time; a, b = socket.socketpair(); [(a.send(bytes(9)), b.recv(9), time.sleep(.1)) for _ in range(30)]"`,
    ],
    ["an orphan's computing", `(timeout 3 sh -c "while :; do :; done" &); sleep 3`],
  ]) {
    test(`${work} is no stall`, async () => {
      assert.equal((await shell(`tqdm --stall_timeout 1.5 -x sh -c '${script}; true'`)).status, 0);
    });
  }

  test("another user's process is never taken for stalled", {
    skip: process.getuid?.() !== 0 && "needs root",
  }, async () => {
    // A program that may be run but not read hides its counters, as another user's does.
    const job = `${portableCommand()} --stall_timeout 0.5 -x ./hidden 2`;
    const { status, frames } = await shell(`cp /bin/sleep hidden; chmod 711 . hidden; setpriv --reuid daemon ${job}`);
    assert.deepEqual([status, /won't end the job while a part of it runs as another user/.test(frames[0])], [0, true]);
  });

  for (const [how, env] of [
    ["", {}],
    [", without koffi", WITHOUT_KOFFI],
  ]) {
    for (const [side, job] of [
      ["input", "tqdm --stall_timeout 0.5 <>pipe"],
      ["output", "tqdm --stall_timeout 0.5 </dev/zero 1<>pipe"],
    ]) {
      test(`a pipe stalls on its ${side}${how}`, async () => {
        assert.equal((await shell(`mkfifo pipe; ${job}`, { env })).status, 124);
      });
    }
  }

  test("a slow reader is no stall", async () => {
    const reader = "for n in $(seq 12); do read -r _; sleep .2; done; cat >/dev/null";
    assert.equal((await shell(`set -o pipefail; seq 99999 | tqdm --stall_timeout 1.5 | { ${reader}; }`)).status, 0);
  });

  test("an idle command says so", async () => {
    const run = start("tqdm --display lines --mininterval 0.2 -x cat");
    await until(() => /idle 00:05/.test(run.err));
    run.child.stdin.end();
    assert.doesNotMatch((await run.ended).err, /idle 00:0[0-4]|idle.*\n$/);
  });
});
