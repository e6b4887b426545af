import assert from "node:assert/strict";
import { existsSync, fstatSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { asyncIo } from "../../../src/pipe/copy/io.js";
import { openInPlace } from "../../../src/pipe/sinks/file.js";
import { descriptorSink } from "../../../src/pipe/sinks/sink.js";
import { folder, LINUX } from "../../helpers/shell.js";

const write = (sink, text) => sink.write(Buffer.from(text), () => {});

async function opened(path) {
  const { fd, wrap } = await openInPlace(path);
  return { fd, sink: wrap(descriptorSink(asyncIo, fd)) };
}

for (const [behaviour, end, contents] of [
  ["an empty input empties the file", (sink) => sink.finish(true), ["", ""]],
  ["a missing input leaves it alone", (sink) => sink.finish(false), ["old", undefined]],
  ["a failure before the first byte leaves it alone", (sink) => sink.abort(), ["old", undefined]],
  ["a later failure leaves what was written", (sink) => write(sink, "x").then(sink.abort), ["x", "x"]],
  ["it is emptied only once", (sink) => write(sink, "x").then(() => sink.finish(true)), ["x", "x"]],
]) {
  test(`a file that is overwritten: ${behaviour}`, async () => {
    const cwd = folder({ old: "old" });
    const paths = [`${cwd}/old`, `${cwd}/new`];
    for (const path of paths) await end((await opened(path)).sink);
    assert.deepEqual(
      paths.map((path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined)),
      contents,
    );
  });
}

test("a device is written without being emptied, and is closed at the end", LINUX, async () => {
  const { fd, sink } = await opened("/dev/null");
  await write(sink, "x");
  await sink.finish(true);
  assert.throws(() => fstatSync(fd), { code: "EBADF" });
});
