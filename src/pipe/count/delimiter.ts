const NOTHING = new Uint8Array(0);

export interface DelimiterState {
  delimiter: Uint8Array;
  /** The last bytes seen, which may be the start of a delimiter. */
  tail: Uint8Array;
}

export function delimiterState(delimiter: Uint8Array): DelimiterState {
  return { delimiter, tail: NOTHING };
}

/** Calls `found` with the offset just past each delimiter in the chunk, including one that began in an earlier chunk. */
export function findDelimiters(state: DelimiterState, chunk: Buffer, found: (end: number) => void): void {
  const { delimiter, tail } = state;
  const overlap = delimiter.length - 1;
  let from = 0;
  if (tail.length > 0) {
    const at = Buffer.concat([tail, chunk.subarray(0, overlap)]).indexOf(delimiter);
    if (at >= 0) {
      from = at + delimiter.length - tail.length;
      found(from);
    }
  }
  const needle = overlap === 0 ? (delimiter[0] ?? 0) : delimiter;
  for (let at = chunk.indexOf(needle, from); at >= 0; at = chunk.indexOf(needle, from)) {
    from = at + delimiter.length;
    found(from);
  }
  if (overlap === 0) return;
  const unmatched = [from === 0 ? tail : NOTHING, chunk.subarray(Math.max(from, chunk.length - overlap))];
  state.tail = Buffer.concat(unmatched).subarray(-overlap);
}
