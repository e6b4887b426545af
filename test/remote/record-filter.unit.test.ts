import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { RecordFilter } from "../../src/remote/record-filter.js";
import { own, record } from "../helpers/frames.js";
import { chunked, cuts, holds } from "../helpers/property.js";

/** What a new filter passes on at once. */
const passedAtOnce = (text) => new RecordFilter(() => {}).push(Buffer.from(text)).toString();

test("records are taken out and every other byte stays, wherever the reads end", () => {
  const others = [
    '{"tqdm":\n',
    '{"a":1}\n',
    "\xff\r\n",
    "\n",
    record({ tqdm: 2 }),
    record({ n: "1" }),
    record({ status: "odd" }),
    `{"log":${record().trim()}}\n`,
  ];
  const records = [record(), `[pod/web] ${record()}`, '{"id": 7, "n": 1, "tqdm": 1, "new": []}\r\n'];
  holds(fc.array(fc.constantFrom(...others, ...records)), fc.oneof(cuts, fc.constant([9999])), (lines, sizes) => {
    let taken = 0;
    const filter = new RecordFilter(() => taken++);
    const passed = [
      ...chunked(Buffer.from(`${lines.join("")}tail`, "latin1"), sizes).map((chunk) => filter.push(chunk)),
      filter.end(),
    ];
    assert.equal(
      Buffer.concat(passed).toString("latin1"),
      `${lines.filter((line) => others.includes(line)).join("")}tail`,
    );
    assert.equal(taken, lines.filter((line) => records.includes(line)).length);
  });
});

test("a record over 64 KiB is text", () => {
  const [long, seen] = [" ".repeat(70_000) + record(), []];
  for (const size of [1000, 1e6]) {
    const filter = new RecordFilter(({ n }) => seen.push(n));
    assert.equal(
      Buffer.concat(
        chunked(Buffer.from(long + record({ n: 2 })), [size]).map((chunk) => filter.push(chunk)),
      ).toString(),
      long,
    );
  }
  assert.deepEqual(seen, [2, 2]);
});

test("half a line that looks like a prefix is kept, in its place, wherever the reads end", () => {
  const half = fc.constantFrom("", "result: ", "[x]", "a | ");
  holds(half, half, fc.oneof(cuts, fc.constant([9999])), (first, second, sizes) => {
    const filter = new RecordFilter(() => {});
    const input = `${first}${own()}1\n${own()}${second}${own({ status: "done" })}2\n`;
    const passed = [...chunked(Buffer.from(input), sizes).map((chunk) => filter.push(chunk)), filter.end()];
    assert.equal(Buffer.concat(passed).toString(), `${first}1\n${second}2\n`);
  });
});

test("a last record needs no newline", () => {
  const seen = [];
  const filter = new RecordFilter(({ n }) => seen.push(n));
  const passed = Buffer.concat([filter.push(Buffer.from(record({ n: 7 }).trim())), filter.end()]);
  assert.deepEqual([passed.toString(), seen], ["", [7]]);
});

test("text before a record is a prefix if the next line has it too", () => {
  assert.equal(passedAtOnce(`web | ${own()}web | hello\n`), "web | hello\n");
});

test("a timestamp before a record is a prefix", () => {
  assert.equal(passedAtOnce(`2026-01-01T10:00:00Z ${own()}hello\n`), "hello\n");
});

test("no more than 1 MiB waits behind text that may be a prefix", () => {
  const lengthAfter = (lines) => passedAtOnce(`result: ${own()}${"1\n".repeat(lines)}`).length;
  assert.deepEqual([lengthAfter(500_000), lengthAfter(600_000)], [0, "result: ".length + 1_200_000]);
});

test("a record may end in CR, wherever the reads end", () => {
  const text = `a\r${record().trim()}\r${record().trim()}\r\n\nb\r\n${record().trim()}\r`;
  holds(cuts, (sizes) => {
    let taken = 0;
    const filter = new RecordFilter(() => taken++);
    const passed = [...chunked(Buffer.from(text), sizes).map((chunk) => filter.push(chunk)), filter.end()];
    assert.deepEqual([taken, passed.join("")], [3, "a\r\nb\r\n"]);
  });
});
