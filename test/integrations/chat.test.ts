import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import { chatServer, SERVICE_NAMES } from "../helpers/chat-servers.js";
import { folder, program, shell, start, until } from "../helpers/shell.js";

// Longer than any service allows a message to be.
const HOSTILE = `\`\`\` @everyone <!channel> <@U1> *${"&<😀".repeat(1100)}`;
const warnings = ({ frames }) => frames.filter((frame) => /^tqdm: (?!copied by)/.test(frame));

for (const name of SERVICE_NAMES) {
  describe(name, { concurrency: 3 }, () => {
    test("one message is posted and edited, and a description stays text", async (t) => {
      const { accepted, env } = await chatServer(t, name);
      const run = start(`tqdm --notify ${name} --total 3 --desc "$DESC"`, { env: { ...env, DESC: HOSTILE } });
      await until(() => accepted.length > 0);
      run.child.stdin.end("1\n2\n3\n");
      const result = await run.ended;
      assert.deepEqual([result.status, result.out, warnings(result)], [0, "1\n2\n3\n", []]);
      assert.deepEqual(
        accepted.map(({ isEdit }) => isEdit),
        [false, ...Array(accepted.length - 1).fill(true)],
      );
      assert.match(accepted.at(-1).text, /@everyone.* 3\/3 .*\ndone$/s);
      for (const { text, mentions } of accepted)
        assert.deepEqual([Boolean(mentions), name === "telegram" || text.match(/`/g).length === 6], [false, true]);
    });

    test("its retry delay is honoured", async (t) => {
      const { accepted, times, env } = await chatServer(t, name, ["limited"]);
      const result = await shell(`seq 3 | tqdm --notify ${name} >/dev/full`, { env });
      assert.ok(times[1] - times[0] >= 2000, String(times));
      assert.deepEqual([result.status, warnings(result).length], [1, 1]);
      assert.match(accepted.at(-1).text, /\nfailed$/);
    });

    for (const trouble of ["deleted", "cut", ...(name === "discord" ? ["old"] : [])]) {
      test(`after an edit that fails (${trouble}), a new message is posted`, async (t) => {
        const { accepted, env } = await chatServer(t, name, [undefined, trouble]);
        const run = start(`tqdm --notify ${name}`, { env });
        await until(() => accepted.length > 0);
        run.child.stdin.end("1\n");
        assert.deepEqual([warnings(await run.ended), accepted.at(-1).isEdit], [[], false]);
        assert.match(accepted.at(-1).text, /\ndone$/);
      });
    }

    test("a refusal is one warning, without the token", async (t) => {
      const { times, env, tokenVariable } = await chatServer(t, name);
      const result = await shell(`seq 3 | tqdm --notify ${name} --log debug`, {
        env: { ...env, [tokenVariable]: "9:wr0ng" },
      });
      assert.deepEqual([result.status, result.out, warnings(result).length, times.length], [0, "1\n2\n3\n", 1, 1]);
      assert.match(result.err, /invalid_auth|Unauthorized/);
      assert.doesNotMatch(result.err, /wr0ng/);
    });
  });
}

describe("any service", { concurrency: 3 }, () => {
  for (const [state, cause] of [
    ["silent", /too slow/],
    ["gone", /ECONNREFUSED/],
  ]) {
    test(`one that is ${state} costs one warning`, async (t) => {
      const { env, server } = await chatServer(t, "telegram", ["silent"]);
      if (state === "gone") server.close();
      const result = await shell("seq 3 | tqdm --notify telegram", { env });
      assert.deepEqual([result.status, result.out, warnings(result).length], [0, "1\n2\n3\n", 1]);
      assert.match(result.err, cause);
      assert.doesNotMatch(result.err, /s3cret/);
    });
  }

  for (const [behaviour, trouble, requests] of [
    ["a post that may have arrived isn't repeated", "reset", 1],
    ["a post that met a 504 isn't repeated", "timeout", 1],
    ["a post that surely failed is repeated", "broken", 2],
  ]) {
    test(behaviour, async (t) => {
      const { times, env } = await chatServer(t, "slack", [trouble]);
      await shell("seq 3 | tqdm --notify slack", { env });
      assert.equal(times.length, requests);
    });
  }

  test("Slack's limit is kept in bytes", async (t) => {
    const { accepted, env } = await chatServer(t, "slack");
    const cwd = folder();
    const ended = program(
      `import { execSync } from "node:child_process"; import { Tqdm } from "tqdm-node"; import { slack } from "tqdm-node/slack";
      const options = { display: slack(), total: 1, initial: 1, desc: "漢".repeat(90) };
      const bars = Array.from({ length: 20 }, () => new Tqdm(options));
      execSync("gate ${cwd}/go");
      for (const bar of bars) bar.close();`,
      { env },
    );
    await until(() => accepted.length > 0);
    writeFileSync(`${cwd}/go.open`, "");
    await ended;
    assert.deepEqual([accepted.at(-1).isEdit, accepted.at(-1).text.endsWith("done")], [true, true]);
  });

  test("a Telegram group is followed to its new id", async (t) => {
    const { accepted, env } = await chatServer(t, "telegram");
    await shell("seq 3 | TQDM_TELEGRAM_CHAT_ID=-1 tqdm --notify telegram", { env });
    assert.match(accepted.at(-1).text, /\ndone$/);
  });

  test("missing credentials are a bad option", async () => {
    const { status, out, frames } = await shell("seq 2 | tqdm --notify slack");
    assert.deepEqual([status, out, frames.length], [2, "1\n2\n", 1]);
    assert.match(frames[0], /set TQDM_SLACK_TOKEN and TQDM_SLACK_CHANNEL$/);
  });

  test("a signal ends the message as failed", async (t) => {
    const { accepted, env } = await chatServer(t, "discord");
    const run = start("exec tqdm --notify discord", { env });
    await until(() => accepted.length > 0);
    run.child.kill("SIGTERM");
    assert.equal((await run.ended).signal, "SIGTERM");
    assert.match(accepted.at(-1).text, /\nfailed: cancelled$/);
  });

  test("the library posts from a blocked thread, retries, and reports a crash", async (t) => {
    const { accepted, env } = await chatServer(t, "slack", ["broken"]);
    const cwd = folder();
    const ended = program(
      `import { execSync } from "node:child_process"; import { Tqdm } from "tqdm-node"; import { slack } from "tqdm-node/slack";
      new Tqdm({ total: 4, display: ["auto", slack()] }).update();
      execSync("gate ${cwd}/go");
      throw new Error("crash");`,
      { env },
    );
    await until(() => accepted.length > 0);
    writeFileSync(`${cwd}/go.open`, "");
    assert.match((await ended).err, / 1\/4 .*Error: crash/s);
    assert.match(accepted.at(-1).text, / 1\/4 .*\nfailed$/s);
  });
});

test("overlapping bars share a message, which keeps an early failure and the running bar in view", async (t) => {
  const { accepted, env } = await chatServer(t, "slack");
  const source = `import { Tqdm } from "tqdm-node"; import { slack } from "tqdm-node/slack";
    const open = (desc) => new Tqdm({ desc, display: slack(), barFormat: "{desc}" });
    const outer = open("outer");
    open("broken").close("failed");
    for (let index = 0; index < 25; index++) open("fine").close();
    const busy = open("busy");
    process.stdin.resume().on("end", () => { busy.close(); outer.close(); });`;
  const run = start("node main.mjs", { cwd: folder({ "main.mjs": source }), env });
  await until(() => accepted.some(({ text }) => /outer\nbroken\nbusy\nfine/.test(text)));
  run.child.stdin.end();
  await run.ended;
  assert.equal(accepted.filter(({ isEdit }) => !isEdit).length, 1);
  assert.match(accepted.at(-1).text, /\nfailed$/);
});
