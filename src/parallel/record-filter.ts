import { decodeRecord, parseJson } from "../display/record.js";
import { inert } from "../format/harmless.js";
import { MAX_RECORD } from "../pipe/record-reader.js";
import type { Snapshot } from "../progress/snapshot.js";

const [NEWLINE, BRACE] = [10, 123];
const KEY = Buffer.from('"tqdm"');
const NOTHING = Buffer.alloc(0);
const OWN_ID = /^[\da-z]{8,10}-\d+$/;
const TIMESTAMPS = /\d{4}-\d\d-\d\d|T?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/g;

/** Takes the progress records out of a stream of lines, and leaves every other byte as it is. */
export class RecordFilter {
  readonly #onRecord: (snapshot: Snapshot) => void;
  /** The line under way, for as long as it might be a record. */
  #held = NOTHING;
  #isInLongLine = false;

  constructor(onRecord: (snapshot: Snapshot) => void) {
    this.#onRecord = onRecord;
  }

  /** Returns what can be passed on now. */
  push(chunk: Buffer): Buffer {
    // In two parts, so that only the first line is copied to join the one under way.
    const seam = this.#held.length > 0 ? chunk.indexOf(NEWLINE) + 1 : 0;
    return seam
      ? Buffer.concat([this.#filter(chunk.subarray(0, seam)), this.#filter(chunk.subarray(seam))])
      : this.#filter(chunk);
  }

  #filter(chunk: Buffer): Buffer {
    const passed: Buffer[] = [];
    const data = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const wholeLinesEnd = data.lastIndexOf(NEWLINE) + 1;
    const from = !this.#isInLongLine ? 0 : wholeLinesEnd > 0 ? data.indexOf(NEWLINE) : data.length;
    let passedUpTo = 0;
    for (let at = data.indexOf(KEY, from), end = 0; at >= 0 && at < wholeLinesEnd; at = data.indexOf(KEY, end)) {
      const start = data.lastIndexOf(NEWLINE, at) + 1;
      end = data.indexOf(NEWLINE, at) + 1;
      if (end - 1 - start > MAX_RECORD || !this.#take(data.toString("utf8", start, end))) continue;
      if (start > passedUpTo) passed.push(data.subarray(passedUpTo, start));
      passedUpTo = end;
    }
    this.#isInLongLine = (this.#isInLongLine && wholeLinesEnd === 0) || data.length - wholeLinesEnd > MAX_RECORD;
    const heldFrom = this.#isInLongLine ? data.length : wholeLinesEnd;
    this.#held = Buffer.from(data.subarray(heldFrom));
    return Buffer.concat([...passed, data.subarray(passedUpTo, heldFrom)]);
  }

  /** For when the input pauses in mid-line: a prompt should be seen, but half a record has to wait. */
  pause(): Buffer {
    return this.#held.includes(BRACE) ? NOTHING : this.#release();
  }

  end(): Buffer {
    const rest = this.#release();
    return this.#take(rest.toString()) ? NOTHING : rest;
  }

  #release(): Buffer {
    const held = this.#held;
    this.#held = NOTHING;
    return held;
  }

  #take(line: string): boolean {
    const usual = line.indexOf('{"tqdm"');
    const start = usual >= 0 ? usual : line.indexOf("{");
    const snapshot = start >= 0 ? decodeRecord(parseJson(line.slice(start))) : undefined;
    if (!snapshot) return false;
    const isOwn = OWN_ID.test(snapshot.id);
    // A prefix names the host or pod. Our ids are unique anywhere; other senders' may be unique only there.
    const origin =
      start === 0 || (isOwn && snapshot.desc)
        ? ""
        : inert(line.slice(0, Math.min(start, 200)).replace(TIMESTAMPS, "").trim().replace(/:$/, ""));
    snapshot.desc ||= origin || (isOwn ? "" : snapshot.id);
    if (origin && !isOwn) snapshot.id = `${origin} ${snapshot.id}`;
    this.#onRecord(snapshot);
    return true;
  }
}
