import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { shell } from "../../../helpers/shell.js";

const JSON_METER = "tqdm --null --display json";
const endOf = ({ records }) => [records.at(-1).n, records.at(-1).total];

describe("reports", { concurrency: 4 }, () => {
  test("--update_left counts down from the largest number, and passes the data", async () => {
    const result = await shell(String.raw`printf '80\n100.5\n30.2' | tqdm --update_left --bytes --display json`);
    assert.deepEqual([result.out, ...endOf(result)], ["80\n100.5\n30.2", 70.3, 100.5]);
  });

  test("--update_left counts down from --total, if that is larger", async () => {
    const result = await shell(String.raw`printf '80\n30\n' | ${JSON_METER} --update_left --total 200`);
    assert.deepEqual(endOf(result), [170, 200]);
  });

  test("--update_left keeps its rate when the amount left grows for a moment", async () => {
    const step = (left) => `echo ${left}; await_text 'n.:${90 - left},.*total.:90' log`;
    const meter = `${JSON_METER} --update_left --mininterval 0 2> >(tee log >&2)`;
    const { records } = await shell(`{ ${[90, 50, 60].map(step).join("; ")}; } | ${meter}`);
    const { n, rate, elapsed } = records.at(-1);
    assert.equal(n, 30);
    assert.ok(rate * elapsed >= 30, `${rate} a second for ${elapsed} s`);
  });

  test("--detect counts lines, and warns once, if nothing is believed", async () => {
    const result = await shell("seq 3 | tqdm --detect --display json");
    assert.deepEqual([result.out, ...endOf(result)], ["1\n2\n3\n", 3, null]);
    assert.equal(result.err.match(/^tqdm: --detect found no progress report/gm).length, 1);
  });

  test("--detect takes a command's redrawn reports, and leaves its other messages", async () => {
    const reports = String.raw`printf "%s MiB/8 MiB\r" 1 2 3 4; printf "\nfailed at 5 MiB/8 MiB\r\n"`;
    const command = `sh -c '{ ${reports}; } >&2; await_text failed log; seq 9; exit 3'`;
    const result = await shell(`tqdm --detect --display json -x ${command} 2> >(tee log >&2)`);
    assert.deepEqual([result.status, result.out.length, ...endOf(result)], [3, 18, 5 * 2 ** 20, 8 * 2 ** 20]);
    assert.equal(result.records.at(-1).unit, "B");
    assert.match(result.err, /failed at 5 MiB\/8 MiB\r\n/);
    assert.doesNotMatch(result.err, /3 MiB|tqdm: /);
  });

  test("--detect prints a command's last message, even with a figure and no newline", async () => {
    const script = String.raw`printf "copy %s/9\r" 1 2 3 4; printf "disk full at 5/9"; await_text n.:5 log`;
    const { err } = await shell(`tqdm --detect --display json -x sh -c 'exec >&2; ${script}' 2> >(tee log >&2)`);
    assert.match(err, /disk full at 5\/9/);
  });

  test("a report on stderr stays the count while the command's stdout is silent", async () => {
    const command = String.raw`sh -c 'printf "%s/8\n" 1 2 3 >&2; await_text "elapsed.:\(0.[3-9]\|[1-9]\)" log'`;
    const { records } = await shell(`tqdm --detect --display json -x ${command} 2> >(tee log >&2)`);
    const counts = records.filter(({ total }) => total === 8).map(({ n }) => n);
    assert.deepEqual([...new Set(counts)], [3]);
  });

  test("--collect warns if there was no record", async () => {
    const { out, err } = await shell("seq 2 | tqdm --collect");
    assert.equal(out, "1\n2\n");
    assert.match(err, /^tqdm: --collect found no progress record[^\n]*\n$/);
  });

  test("of several on one line, the last counts", async () => {
    const meter = String.raw`${JSON_METER} --regex '(?<n>\d)/(?<total>\d)' 2> >(tee log >&2)`;
    const writer = `{ printf '1/4 2/4 '; await_text '"n":2' log; printf '3/4 4/4 '; }`;
    assert.deepEqual(endOf(await shell(`${writer} | ${meter}`)), [4, 4]);
  });
});
