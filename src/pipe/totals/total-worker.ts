// The thread that answers one question about a total.
import { readSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { withOpen } from "../../system/files.js";
import { searchableBuffer } from "../count/count-byte.js";
import { counterOver, counterState } from "../count/counters.js";
import type { Question } from "./background.js";
import type { Extent } from "./extent.js";
import { measureTar } from "./tar.js";

const question = workerData as Question;
if ("members" in question) {
  // A job that prints names may be removing them, as `rm -v` does, and what is gone already raises no error.
  const unchangedSince = question.wants === "entries" ? question.since : Infinity;
  parentPort?.postMessage(measureTar(question.members, unchangedSince)[question.wants]);
} else parentPort?.postMessage(countLines(question.extents, question.delimiter));

function countLines(extents: Extent[], delimiter: Uint8Array): number {
  const buffer = searchableBuffer(256 * 1024);
  const counter = counterOver(counterState({ kind: "lines", delimiter }));
  // A file of size 0 may be a pseudo-file, whose data is gone once it has been read.
  for (const { source, start } of extents.filter(({ end }) => end > 0)) {
    withOpen(source, (fd) => {
      // Reading by position leaves the offset, which the copy shares, where it is.
      for (let position = start, length = 1; length > 0; position += length) {
        length = readSync(fd, buffer, 0, buffer.length, position);
        counter.feed(buffer.subarray(0, length));
      }
    });
  }
  counter.end();
  return counter.read().n;
}
