import { LONGEST_LINE } from "../pipe/count/line-reader.js";
import type { Snapshot } from "../progress/snapshot.js";
import { escapeControls } from "../text/escape.js";
import { decodeRecord, parseJson } from "./record.js";
import { type Lead, RecordPrefixes, withoutTimestamps } from "./record-prefixes.js";

const [NEWLINE, CR, BRACE] = [10, 13, 123];
const KEY = Buffer.from('"tqdm"');
const NOTHING = Buffer.alloc(0);
const OWN_ID = /^[\da-z]{8,10}-\d+$/;
const PREFIX_END = /[\s:|\]]$/;
/** The most output that waits behind text which may be a prefix. */
const LARGEST_BACKLOG = 1024 * 1024;

/** Output. With a `lead`, it is passed on only if that proves to be data. */
interface Piece {
  bytes: Buffer;
  lead?: Lead;
}

/** Takes the progress records out of a stream of lines, and leaves every other byte as it is. */
export class RecordFilter {
  readonly #onRecord: (snapshot: Snapshot) => void;
  readonly #prefixes = new RecordPrefixes();
  #pieces: Piece[] = [];
  /** The line under way, for as long as it might be a record. */
  #held = NOTHING;
  #isInLongLine = false;
  /** The last read ended in a record's CR, so a newline that follows is the record's too. */
  #awaitsNewline = false;

  constructor(onRecord: (snapshot: Snapshot) => void) {
    this.#onRecord = onRecord;
  }

  /** Whether data is waiting until it is known if the text before it was a prefix. */
  get isUndecided(): boolean {
    return this.#pieces.some(({ lead }) => !lead);
  }

  /** Returns what can be passed on now. */
  push(chunk: Buffer): Buffer {
    // In two parts, so that only the first line is copied to join the one under way.
    const seam = this.#held.length > 0 ? chunk.indexOf(NEWLINE) + 1 : 0;
    if (seam) this.#filter(chunk.subarray(0, seam));
    this.#filter(chunk.subarray(seam));
    const ready = this.#takeReady();
    const backlog = this.#pieces.reduce((sum, { bytes }) => sum + bytes.length, 0);
    return backlog > LARGEST_BACKLOG ? Buffer.concat([ready, this.decide()]) : ready;
  }

  /** For when the input pauses in mid-line: a prompt should be seen, but half a record has to wait. */
  pause(): Buffer {
    if (!this.#held.includes(BRACE)) this.#addData(this.#release());
    return this.#takeReady();
  }

  /** Stops waiting. Doubtful text that has data behind it is passed on: a stray prefix harms less than a lost word. */
  decide(): Buffer {
    const lastData = this.#pieces.findLastIndex(({ lead }) => !lead);
    for (const [index, { lead }] of this.#pieces.entries()) if (lead) lead.isData ??= index < lastData;
    return this.#takeReady();
  }

  end(): Buffer {
    const rest = this.#release();
    const record = recordIn(rest);
    if (record) this.#take(record);
    else this.#addData(rest);
    return this.decide();
  }

  #filter(chunk: Buffer): void {
    if (chunk.length === 0) return;
    const data = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const ends = new LineEnds(data);
    const wholeLinesEnd = ends.before(data.length);
    const from = !this.#isInLongLine ? 0 : wholeLinesEnd > 0 ? ends.after(0) : data.length;
    let passedUpTo = this.#awaitsNewline && data[0] === NEWLINE ? 1 : 0;
    for (let at = data.indexOf(KEY, from), end = 0; at >= 0 && at < wholeLinesEnd; at = data.indexOf(KEY, end)) {
      const start = ends.before(at);
      end = ends.after(at);
      const record = end - 1 - start > LONGEST_LINE ? undefined : recordIn(data.subarray(start, end));
      if (!record) continue;
      if (start > passedUpTo) this.#addData(data.subarray(passedUpTo, start));
      this.#take(record);
      passedUpTo = data[end - 1] === CR && data[end] === NEWLINE ? end + 1 : end;
    }
    this.#awaitsNewline = passedUpTo === data.length && data.at(-1) === CR;
    this.#isInLongLine = (this.#isInLongLine && wholeLinesEnd === 0) || data.length - wholeLinesEnd > LONGEST_LINE;
    const heldFrom = this.#isInLongLine ? data.length : wholeLinesEnd;
    this.#held = Buffer.from(data.subarray(heldFrom));
    this.#addData(data.subarray(passedUpTo, heldFrom));
  }

  #release(): Buffer {
    const held = this.#held;
    this.#held = NOTHING;
    return held;
  }

  #addData(bytes: Buffer): void {
    if (bytes.length === 0) return;
    const lead = this.#pieces.at(-1)?.lead;
    if (lead) this.#prefixes.judgeByNextLine(lead, bytes.toString("utf8", 0, 1000));
    // A copy, since the reader's buffer is used again.
    this.#pieces.push({ bytes: Buffer.from(bytes) });
  }

  #take({ snapshot, before }: FoundRecord): void {
    const { id, status } = snapshot;
    const text = before.length > 0 ? before.toString() : "";
    // Our ids are unique anywhere. Other senders' may be unique only under their prefix, which names the host or pod.
    const isOwn = OWN_ID.test(id);
    let lead: Lead = { text, isData: text !== "" && !PREFIX_END.test(text) };
    if (isOwn && !lead.isData) lead = this.#prefixes.judge(id, text, status !== "running");
    if (lead.isData !== false) this.#pieces.push({ bytes: Buffer.from(before), lead: lead.isData ? undefined : lead });

    const isNamed = text === "" || lead.isData || (isOwn && snapshot.desc);
    const origin = isNamed ? "" : escapeControls(withoutTimestamps(text).trim().replace(/:$/, ""));
    snapshot.desc ||= origin || (isOwn ? "" : id);
    if (origin && !isOwn) snapshot.id = `${origin} ${id}`;
    this.#onRecord(snapshot);
  }

  #takeReady(): Buffer {
    const undecided = this.#pieces.findIndex(({ lead }) => lead && lead.isData === undefined);
    const ready = this.#pieces.splice(0, undecided < 0 ? Infinity : undecided);
    return Buffer.concat(ready.filter(({ lead }) => lead?.isData !== false).map(({ bytes }) => bytes));
  }
}

/** A line ends after a newline or a CR. */
class LineEnds {
  readonly #data: Buffer;
  /** Those that the data holds. A search for one that it lacks would cross all of it for each record. */
  readonly #bytes: number[];

  constructor(data: Buffer) {
    this.#data = data;
    this.#bytes = [NEWLINE, CR].filter((byte) => data.includes(byte));
  }

  /** The last before this offset, or 0. */
  before(offset: number): number {
    return offset === 0 ? 0 : Math.max(0, ...this.#bytes.map((byte) => this.#data.lastIndexOf(byte, offset - 1) + 1));
  }

  /** The first after this offset. */
  after(offset: number): number {
    return Math.min(...this.#bytes.map((byte) => this.#data.indexOf(byte, offset) + 1 || Infinity));
  }
}

interface FoundRecord {
  snapshot: Snapshot;
  before: Buffer;
}

/** The record that a line ends in, if any. */
function recordIn(bytes: Buffer): FoundRecord | undefined {
  const line = bytes.toString();
  const opening = line.includes('{"tqdm"') ? '{"tqdm"' : "{";
  const start = line.indexOf(opening);
  const snapshot = start >= 0 ? decodeRecord(parseJson(line.slice(start))) : undefined;
  return snapshot && { snapshot, before: start === 0 ? NOTHING : bytes.subarray(0, bytes.indexOf(opening)) };
}
