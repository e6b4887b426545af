import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { wholeSectors } from "../../../src/pipe/sinks/sectors.js";
import { chunked } from "../../helpers/property.js";

const SIZES = fc.sample(fc.array(fc.integer({ min: 50, max: 9000 }), { minLength: 1 }), { seed: 1, numRuns: 25 });

for (const sectors of [40, 41]) {
  test(`a raw disk gets every byte of ${sectors} sectors in whole sectors, wherever the reads end`, async () => {
    const data = Buffer.from(Array.from({ length: sectors * 512 }, (_, at) => at % 251));
    for (const sizes of SIZES) {
      const writes = [];
      let counted = 0;
      let wasWhole;
      const sink = wholeSectors({
        write: async (bytes) => writes.push(Buffer.from(bytes)),
        finish: async (isWhole) => (wasWhole = isWhole),
      });
      for (const chunk of chunked(data, sizes)) {
        await sink.write(chunk, (length) => (counted += length));
        chunk.fill(0);
        assert.ok(counted - Buffer.concat(writes).length < 4096, "a whole block is held back");
      }
      await sink.finish(true);
      assert.ok(writes.every(({ length }) => length > 0 && length % 512 === 0));
      assert.deepEqual([Buffer.concat(writes), counted, wasWhole], [data, data.length, true]);
    }
  });
}
