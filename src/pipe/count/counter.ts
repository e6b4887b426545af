/** The count so far. `exact` holds its digits where a double can't: `5.0`, or a sum past 2^53. */
export interface Reading {
  n: number;
  exact?: string;
  /** The input has given no number yet. */
  isUnset?: boolean;
}

/** Watches the bytes go by, and never changes or keeps the chunk that it is shown. */
export interface Counter {
  /** Returns the highest count within the chunk, since a count may fall again. */
  feed(chunk: Buffer): number;
  /** The input has paused, perhaps in the middle of a line. */
  pause?(): void;
  /** The input is over: count a last line that has no delimiter. */
  end(): void;
  read(): Reading;
}

/** What a match of a pattern says, or without ids all the matches of one read. It gives a step to add or the count itself, never both. */
export interface Capture {
  id?: string;
  step?: number;
  n?: number;
  /** null takes an earlier total back. */
  total?: number | null;
  desc?: string;
  /** Only --detect knows these two. */
  unit?: string;
  isNewPhase?: boolean;
}

export interface CountEvents {
  warn?(message: string): void;
  onCapture?(capture: Capture): void;
}
