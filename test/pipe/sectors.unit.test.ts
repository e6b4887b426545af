import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { wholeSectors } from "../../src/pipe/sinks/sectors.js";
import { nullSink } from "../../src/pipe/sinks/sink.js";
import { chunked } from "../helpers/property.js";

test("a raw disk gets every byte in whole sectors, wherever the reads end", async () => {
  const data = Buffer.from(Array.from({ length: 41 * 512 }, (_, at) => at % 251));
  for (const sizes of fc.sample(fc.array(fc.integer({ min: 50, max: 9000 }), { minLength: 1 }), {
    seed: 1,
    numRuns: 50,
  })) {
    const writes = [];
    let counted = 0;
    const sink = wholeSectors({ ...nullSink, write: async (bytes) => writes.push(Buffer.from(bytes)) });
    for (const chunk of chunked(data, sizes))
      await sink.write(chunk, (length) => (counted += length)).then(() => chunk.fill(0));
    await sink.finish(true);
    assert.ok(writes.every(({ length }) => length % 512 === 0));
    assert.deepEqual([Buffer.concat(writes), counted], [data, data.length]);
  }
});
