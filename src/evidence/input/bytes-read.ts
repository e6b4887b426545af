/** The process may read some more between our sample of an offset and our sample of its counter. */
const SLACK_BYTES = 64 * 1024;

/** Where each open input stands, by any key that stays with its descriptor. */
export type Offsets = ReadonlyMap<string, { path: string; offset: number }>;

/**
 * Counts how much of its inputs a reader has read. While the same files stay open, their offsets tell. When files come
 * and go, or are read at given positions, the bytes that the process has read from anywhere stand in.
 */
export class BytesRead {
  #counted = 0;
  #last: Offsets = new Map();
  #usesOffsets = false;
  /** The sum of the advances that no read explains, and how many samples in a row have seen one. */
  #unexplained = { bytes: 0, samples: 0 };
  #hasGoneBack = false;

  /** One advance with no reads is a seek. Several in a row mean splice, unless the reader also seeks back. */
  get count(): number {
    return this.#counted + (this.#unexplained.samples >= 2 && !this.#hasGoneBack ? this.#unexplained.bytes : 0);
  }

  /** `read` is what the processes have read since the last sample. `isOneFile`: the reader has no other input. */
  sample(offsets: Offsets, read: number, isOneFile: boolean): void {
    const last = this.#last;
    this.#last = offsets;
    const advance = advanceBetween(last, offsets);
    const isSameFiles =
      offsets.size > 0 && offsets.size === last.size && [...offsets.keys()].every((key) => last.has(key));
    if (!isSameFiles) {
      // Before it opens its one file, a program has read its own libraries.
      const isFirst = isOneFile && this.count === 0 && last.size === 0 && offsets.size > 0;
      this.#add(isFirst || this.count > this.#counted ? advance : read, read);
    } else if (advance > 0) {
      this.#usesOffsets = true;
      this.#add(advance, read);
    } else if (!this.#usesOffsets) this.#counted += read;
    this.#hasGoneBack ||= [...offsets].some(([key, { offset }]) => offset < (last.get(key)?.offset ?? 0));
  }

  #add(advance: number, read: number): void {
    const unexplained = this.#unexplained;
    if (advance > 1.5 * read + (read > 0 ? SLACK_BYTES : 0)) {
      this.#counted += read;
      unexplained.bytes += advance - read;
      unexplained.samples++;
    } else {
      this.#counted += advance;
      if (unexplained.samples < 2) this.#unexplained = { bytes: 0, samples: 0 };
    }
  }
}

/** Descriptors that stand at one place in one file share their offset, and count once. */
function advanceBetween(last: Offsets, now: Offsets): number {
  const advances = new Map<string, number>();
  for (const [key, { path, offset }] of now)
    advances.set(`${offset}:${path}`, Math.max(0, offset - (last.get(key)?.offset ?? 0)));
  return [...advances.values()].reduce((sum, advance) => sum + advance, 0);
}
