import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { WITHOUT_KOFFI } from "../helpers/copy.js";
import { needs, until } from "../helpers/shell.js";
import { ON_TERMINAL, terminal } from "../helpers/tmux.js";

const meter = (name, flags = "") => `tqdm --bar_format '${name} {n}' ${flags}`;
/** A meter that has had several chances to draw once the gate `later` opens. */
const WATCHED = "--progress_file now --bar_format 'bar {n} {elapsed}'";
const LATER = "{ await_text '00:0[2-9]' now; touch later.open; } &";
const ASK = "stty -echo </dev/tty; printf 'Password: ' >/dev/tty; touch asked.open";
const ANSWER = "read -r word </dev/tty; stty echo </dev/tty; echo >/dev/tty";

describe("another program on the terminal", { concurrency: 4 }, () => {
  const TALKS = "(for n in 1 2 3; do gate go$n; echo warning $n >&2; echo; done; gate end)";

  test("its lines land whole, and the bar is pinned below them until it closes", ON_TERMINAL, async (t) => {
    const screen = terminal(t, `${TALKS} | ${meter("bar", "--null")}; echo end`, { rows: 8 });
    await screen.shows(/^bar 0$/);
    for (const n of [1, 2, 3]) {
      screen.open(`go${n}`);
      await screen.shows(new RegExp(`^bar 0\n(warning .\n){${n}}\n+bar ${n}$`));
    }
    assert.equal(screen.scrollRegion(), "0 6");
    screen.open("end");
    await screen.shows(/^bar 0\nwarning 1\nwarning 2\nwarning 3\nbar 3\nend$/);
    assert.equal(screen.scrollRegion(), "0 7");
  });

  for (const [where, script, rows] of [
    ["under --display bar", `${TALKS} | ${meter("bar", "--null --display bar")}`, 8],
    ["in a background job", `set -m; ${TALKS} | ${meter("bar", "--null")} & wait`, 8],
    ["in a small window", `${TALKS} | ${meter("bar", "--null")}`, 3],
  ]) {
    test(`the bar starts again below its line ${where}`, ON_TERMINAL, async (t) => {
      const screen = terminal(t, script, { rows });
      await screen.shows(/^bar 0$/);
      screen.open("go1");
      await screen.shows(/^bar 0\nwarning 1\nbar 1$/);
      assert.equal(screen.scrollRegion(), `0 ${rows - 1}`);
    });
  }

  test("a library's bar is pinned beside a child, and the next bar is in place again", ON_TERMINAL, async (t) => {
    const main = `import { execSync } from "node:child_process"; import { Tqdm } from "tqdm-node";
      const run = (line) => execSync(line, { stdio: "inherit" });
      const bar = new Tqdm({ barFormat: "first {n}", mininterval: 0 });
      for (const n of [1, 2]) { run("echo line " + n); bar.update(); }
      run("gate go"); bar.close(); globalThis.next = new Tqdm({ barFormat: "second" }); run("gate end");`;
    const screen = terminal(t, "node main.mjs", { files: { "main.mjs": main } });
    await screen.shows(/^first 0\nline 1\nline 2\n\n+first 2$/);
    screen.open("go");
    await screen.shows(/^first 0\nline 1\nline 2\nfirst 2\nsecond$/);
  });

  test("a pager that starts above pinned bars gets its whole window", {
    skip: ON_TERMINAL.skip || needs("less").skip,
  }, async (t) => {
    const pager = "{ gate go; less f </dev/tty; }";
    const screen = terminal(t, `seq 99 >f; gate end | ${meter("bar", "--display pinned")} | ${pager}`, { rows: 8 });
    await screen.shows(/bar 0$/);
    screen.open("go");
    await screen.shows(/^1\n2\n3\n4\n5\n6\n7\n[f:]$/);
  });

  test("a program's own pager gets its whole window too", {
    skip: ON_TERMINAL.skip || needs("less").skip,
  }, async (t) => {
    const main = `import { spawn } from "node:child_process"; import { Tqdm } from "tqdm-node";
      globalThis.bar = new Tqdm({ barFormat: "bar {elapsed_s}", display: "pinned" }); spawn("less", ["f"], { stdio: "inherit" });`;
    const screen = terminal(t, "seq 99 >f; node main.mjs", { rows: 8, files: { "main.mjs": main } });
    await screen.shows(/^1\n2\n3\n4\n5\n6\n7\n[f:]$/);
  });

  test("its line is not overwritten by a stack of bars", ON_TERMINAL, async (t) => {
    const screen = terminal(t, `(gate go; echo warning >&2; echo; gate end) | ${meter("a")} | ${meter("b", "--null")}`);
    await screen.shows(/^a 0\nb 0$/);
    screen.open("go");
    await screen.shows(/^a 0\nb 0\nwarning\n(.*\n)*a 1\nb 1$/);
  });

  test("its half line from before the first frame stays", ON_TERMINAL, async (t) => {
    await terminal(t, `printf 'Copying: '; seq 2 | ${meter("bar", "--null")}`).shows(/^Copying:\nbar 2$/);
  });

  for (const [when, script, env] of [
    ["before the first frame", `{ gate asked; seq 3 | tqdm ${WATCHED}; } | { ${ASK}; ${ANSWER}; cat >/dev/null; }`],
    ["without koffi", `{ ${ASK}; ${ANSWER}; seq 3; } | { gate asked; tqdm ${WATCHED} --null; }`, WITHOUT_KOFFI],
  ]) {
    test(`its password prompt keeps the cursor: ${when}`, ON_TERMINAL, async (t) => {
      const screen = terminal(t, `${LATER} ${script}`, { env });
      await screen.opened("later");
      await screen.shows(/^Password:$(?!\n)/m);
      screen.type("secret", "Enter");
      await screen.shows(/Password:\n(bar 0 .*\n)?bar 3 \S+$/);
    });
  }

  test("its question keeps the cursor while the answer is typed", ON_TERMINAL, async (t) => {
    const ask = "gate ask; read -p 'Continue? ' answer </dev/tty; cat >/dev/null";
    const screen = terminal(t, `${LATER} seq 99999 | tqdm ${WATCHED} | { ${ask}; }`);
    await screen.shows(/^bar/);
    screen.open("ask");
    await screen.shows(/Continue\?$/m);
    screen.type("yes");
    await screen.opened("later");
    await screen.shows(/Continue\? yes\n+bar 0 00:0[2-9]$/);
  });

  test("a script that only turned the echo off sees its bar move", ON_TERMINAL, async (t) => {
    await terminal(t, `stty -echo; while echo; do sleep .1; done | ${meter("bar", "--null")}`).shows(/^bar [1-9]\d*$/m);
  });

  for (const shell of ["bash --norc -i", "dash -i"]) {
    test(`a background job leaves the prompt of ${shell} alone`, ON_TERMINAL, async (t) => {
      const files = { "job.sh": `${LATER} { seq 3; gate later; } | tqdm ${WATCHED} --null; touch ended.open` };
      const screen = terminal(t, `PS1='$ ' ${shell}`, { files });
      await screen.shows(/^\$$/);
      screen.type("sh job.sh &", "Enter");
      await screen.shows(/\n\$$/);
      screen.type("half typed");
      await screen.opened("ended");
      await screen.shows(/\n\$ half typed$/);
    });
  }

  test("background jobs show while the shell waits for them", ON_TERMINAL, async (t) => {
    const screen = terminal(t, "PS1='$ ' bash --norc -i");
    await screen.shows(/^\$$/);
    screen.type(`gate end | ${meter("a")} & gate end | ${meter("b")} & wait`, "Enter");
    await screen.shows(/\na 0\nb 0$/);
  });

  test("a pager has the screen to itself", { skip: ON_TERMINAL.skip || needs("less").skip }, async (t) => {
    const screen = terminal(t, `${LATER} { seq 99; gate paging; seq 99999; } | tqdm ${WATCHED} --delay 1 | less`);
    await screen.shows(/^1\n2\n/);
    screen.open("paging");
    await screen.opened("later");
    await screen.shows(/^1\n2\n[\d\n]+\n:$/);
  });

  test("a stage that merely reads keys leaves the bar showing", ON_TERMINAL, async (t) => {
    const reader = "stty -icanon </dev/tty; touch raw.open; cat >/dev/null";
    await terminal(t, `{ gate raw; seq 3; gate end; } | ${meter("bar")} | { ${reader}; }`).shows(/^bar 3$/);
  });

  test("records are the same bytes on a terminal", ON_TERMINAL, async (t) => {
    const screen = terminal(t, "script -qc 'seq 3 | tqdm --null --display json' /dev/null >raw; cat -v raw", {
      columns: 400,
    });
    await screen.shows(/^(\{"tqdm"[^^]*\}\^M\n)*\{"tqdm"[^^]*"done"[^^]*\}\^M$/);
  });

  test("Ctrl-C leaves one last frame, and no stale one", ON_TERMINAL, async (t) => {
    const screen = terminal(t, "trap : INT; gate end | tqdm --bar_format '{status}'; echo end");
    await screen.shows(/^running$/);
    screen.type("C-c");
    await screen.shows(/^cancelled\nend$/);
  });

  for (const [how, handler, ending] of [
    ["closes its bars", 'process.on("SIGINT", stop)', "a cancelled\nb cancelled\nstatus 0"],
    ["closes them later", 'process.once("SIGINT", () => countTo(40).then(stop))', "a cancelled\nb cancelled\nstatus 0"],
    [
      "dies if it is the only listener",
      'process.on("SIGINT", () => process.listenerCount("SIGINT") === 1 && process.exit(130))',
      "a cancelled\nb cancelled\nstatus 130",
    ],
    [
      "no longer listens",
      'process.on("SIGINT", stop); setTimeout(() => process.off("SIGINT", stop), 500)',
      "status 130",
    ],
  ]) {
    test(`Ctrl-C leaves no row twice in a program that ${how}`, ON_TERMINAL, async (t) => {
      const main = `import { setTimeout as sleep } from "node:timers/promises"; import { Tqdm } from "tqdm-node";
        const bars = ["a", "b"].map((desc) => new Tqdm({ desc, barFormat: "{desc} {status} {n}" }));
        const countTo = async (n) => { while (bars[0].n < n) await sleep(50), bars.map((bar) => bar.update()); };
        const alive = setInterval(() => {}, 1000);
        const stop = () => (clearInterval(alive), bars.map((bar) => bar.close("cancelled"))); ${handler};
        countTo(25);`;
      const screen = terminal(t, "trap : INT; node main.mjs; echo status $?", { files: { "main.mjs": main } });
      // The bars rest first, because a frame that is written between the key's echo and its signal lands a row too low.
      await screen.shows(/^a running 25\nb running 25$/);
      screen.type("C-c");
      const rows = (await screen.shows(/status \d+$/)).map((row) => row.replace(/(?<=^[ab] \w+) \d+$|^\^C/, ""));
      assert.match(
        rows.join("\n"),
        new RegExp(ending.startsWith("a") ? `^${ending}$` : `^a running\nb running\n${ending}$`),
      );
    });
  }

  test("a spinner that erases its line gives the row back", ON_TERMINAL, async (t) => {
    const main = `import { Tqdm } from "tqdm-node"; const { stderr } = process;
      const bar = new Tqdm({ barFormat: "bar {n}" });
      stderr.write("x"); stderr.cursorTo(0); stderr.clearLine(0); setInterval(() => bar.update(), 50);`;
    await terminal(t, "node main.mjs", { files: { "main.mjs": main } }).shows(/^bar [1-9]\d*$/);
  });

  test("a crowd of bars moves in a synchronous loop", ON_TERMINAL, async (t) => {
    const main = `import { Tqdm } from "tqdm-node";
      const bars = Array.from({ length: 6 }, () => new Tqdm({ barFormat: "{n}" }));
      for (;;) for (const bar of bars) bar.update(), Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);`;
    await terminal(t, "node main.mjs", { files: { "main.mjs": main } }).shows(/^(\d\d+\n){5}\d\d+$/);
  });

  test("a library program that is stopped doesn't make the next tqdm erase text", ON_TERMINAL, async (t) => {
    const main = `import { spawn } from "node:child_process"; import { Tqdm } from "tqdm-node";
      globalThis.bars = ["a", "b", "c"].map((desc) => new Tqdm({ desc, barFormat: "{desc}" })); spawn("gate", ["end"]);`;
    const script = `set -m; node main.mjs; seq 3; seq 4 | ${meter("bar", "--null")}; kill -9 %1`;
    const screen = terminal(t, script, { files: { "main.mjs": main } });
    await screen.shows(/^a\nb\nc$/);
    screen.type("C-z");
    await screen.shows(/1\n2\n3\n(.*\n)*bar 4/m);
  });
});

describe("pinned bars", { concurrency: 4 }, () => {
  const PINNED = meter("bar", "--display pinned --null");
  const FULL_WINDOW = "0 7";
  const pinned = (t, script, options) => terminal(t, script, { rows: 8, ...options });
  const numbers = (count) => Array.from({ length: count }, (_, n) => n + 1).join("\n");

  test("let anything scroll above them, with no stale frame", ON_TERMINAL, async (t) => {
    const screen = pinned(t, `(gate go; seq 5000 >&2; echo; gate more) | ${PINNED}; echo end`);
    await screen.shows(/^\n{7}bar 0$/);
    screen.open("go");
    await screen.shows(/\n5000\n\nbar 1$/);
    screen.open("more");
    const rows = await screen.shows(/\n5000\nbar 1\nend$/);
    assert.ok(numbers(5000).endsWith(rows.slice(0, -2).join("\n")));
    assert.equal(screen.scrollRegion(), FULL_WINDOW);
  });

  test("lose no character of text that pauses in the last columns", ON_TERMINAL, async (t) => {
    const writer = "for text in 12345678 9 0 ab '\\r' cd; do printf $text >&2; echo; sleep .25; done";
    const screen = pinned(t, `${writer} | ${PINNED}`, { columns: 10 });
    await screen.shows(/^1234567890\ncd\nbar 6$/);
  });

  test("follow a resize", ON_TERMINAL, async (t) => {
    const screen = pinned(t, `echo text; gate end | ${PINNED}`);
    await screen.shows(/^text\n{7}bar 0$/);
    screen.resize(60, 12);
    await screen.shows(/^text\n{11,12}bar 0$/);
    assert.equal(screen.scrollRegion(), "0 10");
  });

  const LOOP = `import { trange } from "tqdm-node";
    for (const _ of trange(1e9, { display: "pinned", barFormat: "bar 0" }))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);`;
  for (const [who, job] of [
    ["the command", `gate end | ${PINNED} --leave false`],
    ["a synchronous loop", "node main.mjs"],
  ]) {
    test(`give the window back on Ctrl-Z, and take it again: ${who}`, ON_TERMINAL, async (t) => {
      const screen = pinned(t, `set -m; ${job}; echo stopped; gate go; fg >/dev/null`, { files: { "main.mjs": LOOP } });
      await screen.shows(/bar 0$/);
      screen.type("C-z");
      await screen.shows(/stopped$/);
      assert.equal(screen.scrollRegion(), FULL_WINDOW);
      screen.open("go");
      await screen.shows(/stopped\n+bar 0$/);
      assert.equal(screen.scrollRegion(), "0 6");
    });

    test(`give the window back on Ctrl-C: ${who}`, ON_TERMINAL, async (t) => {
      const screen = pinned(t, `trap : INT; ${job}; echo status $?`, { files: { "main.mjs": LOOP } });
      await screen.shows(/bar 0$/);
      screen.type("C-c");
      await screen.shows(/status 130$/);
      assert.equal(screen.scrollRegion(), FULL_WINDOW);
    });
  }

  test("give the window back when their whole job is killed", ON_TERMINAL, async (t) => {
    const screen = pinned(t, `set -m; gate end | ${PINNED} & gate kill; kill -STOP %1; kill -9 %1; wait; echo killed`);
    await screen.shows(/bar 0$/);
    screen.open("kill");
    // bash reports the kill either before or after this line.
    await screen.shows(/^killed$/m);
    await until(() => screen.scrollRegion() === FULL_WINDOW, screen.scrollRegion);
  });
});
