import { decodeRecord, parseJson } from "../display/record.js";
import { inert } from "../format/harmless.js";
import { MAX_RECORD } from "../pipe/record-reader.js";
import type { Snapshot } from "../progress/snapshot.js";
import { MAX_BARS } from "./limits.js";

const [NEWLINE, BRACE] = [10, 123];
const KEY = Buffer.from('"tqdm"');
const NOTHING = Buffer.alloc(0);
const OWN_ID = /^[\da-z]{8,10}-\d+$/;
const TIMESTAMPS =
  /\d{4}-\d\d-\d\d|T?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?|\[ *\d+\.\d+\]|\b\d{10,}(?:\.\d+)?\b/g;

/** Takes the progress records out of a stream of lines, and leaves every other byte as it is. */
export class RecordFilter {
  readonly #onRecord: (snapshot: Snapshot) => void;
  /** The line under way, for as long as it might be a record. */
  #held = NOTHING;
  #isInLongLine = false;
  readonly #unprefixed = new Set<string>();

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
      const kept = end - 1 - start > MAX_RECORD ? undefined : this.#take(data.subarray(start, end));
      if (kept === undefined) continue;
      if (start + kept > passedUpTo) passed.push(data.subarray(passedUpTo, start + kept));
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
    return rest.subarray(0, this.#take(rest));
  }

  #release(): Buffer {
    const held = this.#held;
    this.#held = NOTHING;
    return held;
  }

  /** If the line ends in a record, returns how many bytes before it are data. */
  #take(bytes: Buffer): number | undefined {
    const line = bytes.toString();
    const opening = line.includes('{"tqdm"') ? '{"tqdm"' : "{";
    const start = line.indexOf(opening);
    const snapshot = start >= 0 ? decodeRecord(parseJson(line.slice(start))) : undefined;
    if (!snapshot) return undefined;
    const { id, status } = snapshot;
    const isOwn = OWN_ID.test(id);
    // With 2>&1, a record can land in the middle of a line of data. A transport's prefix ends in a separator, and is
    // on every record of a bar.
    const isInData = start > 0 && (!/[\s:|\]]/.test(line.charAt(start - 1)) || this.#unprefixed.has(id));
    if (status !== "running") this.#unprefixed.delete(id);
    else if (start === 0 && isOwn && this.#unprefixed.size < MAX_BARS) this.#unprefixed.add(id);

    // A prefix names the host or pod. Our ids are unique anywhere; other senders' may be unique only there.
    const origin =
      start === 0 || isInData || (isOwn && snapshot.desc) ? "" : originIn(line.slice(0, Math.min(start, 200)));
    snapshot.desc ||= origin || (isOwn ? "" : id);
    if (origin && !isOwn) snapshot.id = `${origin} ${id}`;
    this.#onRecord(snapshot);
    return isInData ? bytes.indexOf(opening) : 0;
  }
}

function originIn(prefix: string): string {
  return inert(prefix.replace(TIMESTAMPS, "").trim().replace(/:$/, ""));
}
