import { Script } from "node:vm";
import type { Counter, Reading } from "./counter.js";
import { decoding } from "./encoding.js";
import { CR, lineReaderState, readLastLine, readLines, readLinesAtCr } from "./line-reader.js";

export type Groups = Partial<Record<string, string>>;

export interface MatchHandler {
  onMatch(groups: Groups): void;
  /** The pattern took too long, and is tried no more. */
  onRunaway(): void;
  /** At the end, if there were lines and none matched. */
  onNoMatch(): void;
  read(): Reading;
}

/** The time allowed for one read's lines. A usual pattern needs a hundredth of it. */
const RUNAWAY_MS = 1000;

/** Tries a pattern on each line. CR ends a line too. */
export function matcher(pattern: RegExp, delimiter: Buffer, handler: MatchHandler): Counter {
  const ending = delimiter.toString() === "\r\n" ? delimiter.subarray(1) : delimiter;
  const state = lineReaderState(ending);
  const read = ending.includes(CR) ? readLines : readLinesAtCr;
  // A script's timeout is the only way to interrupt a regular expression.
  const call = new Script("(globalThis[Symbol.for('tqdm.match')])()");
  let texts: string[] = [];
  let isDropped = false;
  let hasMatched: boolean | undefined;

  const take = (line: Buffer, isTooLong: boolean): void => {
    if (!isTooLong) texts.push(line.toString().replace(/^\ufeff/, ""));
  };
  const matchTaken = (): void => {
    if (texts.length === 0) return;
    const matches: Groups[] = [];
    Reflect.set(globalThis, Symbol.for("tqdm.match"), () => {
      for (const text of texts) {
        const match = pattern.exec(text);
        if (match) matches.push(match.groups ?? {});
      }
    });
    try {
      call.runInThisContext({ timeout: RUNAWAY_MS });
    } catch {
      isDropped = true;
    }
    texts = [];
    hasMatched ||= matches.length > 0;
    for (const groups of matches) handler.onMatch(groups);
    if (isDropped) handler.onRunaway();
  };

  return decoding(
    { pending: new Uint8Array(0) },
    {
      feed(chunk) {
        if (isDropped) return;
        read(state, chunk, take);
        matchTaken();
      },
      end() {
        if (!isDropped) readLastLine(state, take);
        matchTaken();
        if (hasMatched === false && !isDropped) handler.onNoMatch();
      },
      read: () => handler.read(),
    },
  );
}
