/** The count so far. `exact` holds its digits where a double can't: `5.0`, or a sum past 2^53. */
export interface Reading {
  n: number;
  exact?: string;
}

/** Watches the bytes go by, and never changes or keeps the chunk that it is shown. */
export interface Counter {
  feed(chunk: Buffer): void;
  /** The input is over: count a last line that has no delimiter. */
  end(): void;
  read(): Reading;
}

/** A line that could not be counted. */
export interface Rejection {
  line: number;
  text: string;
  cause: string;
}
