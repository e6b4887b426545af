import assert from "node:assert/strict";
import { test } from "node:test";
import { encodeRecord } from "../../src/format/record.js";
import { formatMeter, Tqdm } from "../../src/index.js";
import { decodeRecord } from "../../src/remote/record.js";

for (const [byteUnits, numbers] of Object.entries({
  iec: "3.00MiB/6.00MiB [00:02<00:02, 1.50MiB/s]",
  si: "3.15MB/6.29MB [00:02<00:02, 1.57MB/s]",
  bits: "25.2Mb/50.3Mb [00:02<00:02, 12.6Mb/s]",
})) {
  test(`byteUnits ${byteUnits}, here and through a record`, () => {
    let now = 0;
    const bar = new Tqdm({ byteUnits, total: 6 * 2 ** 20, ncols: 0, display: "none", clock: () => now });
    now = 2;
    bar.update(3 * 2 ** 20);
    const remote = formatMeter({ ...decodeRecord(JSON.parse(encodeRecord(bar.snapshot()))), ncols: 0 });
    assert.deepEqual([String(bar), remote], [` 50% ${numbers}`, ` 50% ${numbers}`]);
  });
}

test("a kibibyte has a capital K", () => {
  assert.equal(formatMeter({ n: 2048, byteUnits: "iec" }), "2.00KiB [00:00, ?B/s]");
});
