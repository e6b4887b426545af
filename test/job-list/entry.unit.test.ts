import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { decodeEntry, encodeEntry, publicRecord } from "../../src/job-list/entry.js";
import { jobTable } from "../../src/job-list/table.js";
import { entryOf } from "../helpers/jobs.js";
import { holds } from "../helpers/property.js";

const now = new Date(2026, 2, 4, 11, 0);
const at = (day, hour, minute) => new Date(2026, 2, day, hour, minute).getTime();
const BYTES = { unit: "B", unitScale: true };

test("an entry is read as it was written, whatever follows its line", () => {
  const time = fc.integer({ min: 0, max: 4e12 });
  const facts = fc.record({
    startedAt: time,
    writtenAt: time,
    exit: fc.option(fc.nat(255)),
    folder: fc.string({ unit: "binary" }),
    name: fc.option(fc.string({ minLength: 1 })),
    usualSeconds: fc.option(fc.nat()),
  });
  holds(facts, fc.string(), (given, rest) => {
    const read = decodeEntry(encodeEntry(entryOf(given)) + rest);
    for (const [key, value] of Object.entries(given)) assert.equal(read[key], value);
  });
});

test("a cut entry, or one of another version, is no entry", () => {
  const text = encodeEntry(entryOf());
  holds(fc.nat(text.length - 2), (length) => assert.equal(decodeEntry(text.slice(0, length)), undefined));
  assert.equal(decodeEntry(text.replace('"version":1', '"version":2')), undefined);
});

test("any value in any key gives an entry that can be printed, or none", () => {
  const record = JSON.parse(encodeEntry(entryOf()));
  holds(fc.constantFrom(...Object.keys(record)), fc.jsonValue(), (key, value) => {
    const entry = decodeEntry(JSON.stringify({ ...record, [key]: value }));
    if (!entry) return;
    assert.equal(jobTable([entry], { now, home: "/" }).split("\n").length, 3);
    assert.equal(JSON.parse(publicRecord(entry)).job, undefined);
  });
});

test("the table", () => {
  const dump = { desc: "pg_dump", ...BYTES };
  const entries = [
    entryOf({ startedAt: at(-5, 2, 0), exit: 124, reason: "stalled" }, { desc: "", status: "failed", n: 7 }),
    entryOf({ startedAt: at(2, 2, 0), usualSeconds: 730 }, { ...dump, n: 4.2e9, elapsed: 760 }),
    entryOf({ startedAt: at(3, 2, 0), exit: 1 }, { ...dump, status: "failed", elapsed: 3 }),
    entryOf(
      { startedAt: at(4, 10, 41), folder: "/home/u/a\nb" },
      {
        desc: "写真",
        status: "running",
        unit: "s",
        fraction: 0.629,
        basis: "input read",
        remaining: 250,
        elapsed: 4008,
      },
    ),
  ];
  assert.deepEqual(jobTable(entries, { now, home: "/home/u" }).split("\n"), [
    "STARTED           JOB      STATE                TIME  USUAL  AMOUNT  FOLDER",
    "2026-02-23 02:00  -        failed (stalled)     0:00            7it  /srv",
    "Mon 02:00         pg_dump  done                12:40  12:10  4.20GB  /srv",
    "Tue 02:00         pg_dump  failed (exit 1)      0:03             0B  /srv",
    String.raw`10:41             写真     62%, 4:10 left    1:06:48                 ~/a\nb`,
    "",
  ]);
});
