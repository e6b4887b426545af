import type { Counter } from "./counter.js";

const LINE_FEEDS = { bytes: [10], "utf-16le": [10, 0], "utf-16be": [0, 10] };

export interface EncodingState {
  /** Unset until two bytes have been seen. */
  encoding: keyof typeof LINE_FEEDS | undefined;
  /** Half a character, or a first byte that may begin a byte order mark. */
  pending: Uint8Array;
}

export const NO_ENCODING_YET: EncodingState = { encoding: undefined, pending: new Uint8Array(0) };

/** The bytes that would make the next character a line feed. */
export function restOfLineFeed({ encoding = "bytes", pending }: EncodingState): Buffer {
  return Buffer.from(LINE_FEEDS[encoding].slice(pending.length));
}

/** Shows `counter` UTF-8 where the input begins with a UTF-16 byte order mark, and the bytes themselves otherwise. */
export function decoding(state: EncodingState, counter: Counter): Counter {
  return {
    feed(chunk) {
      if (state.encoding === "bytes") return counter.feed(chunk);
      let bytes = state.pending.length > 0 ? Buffer.concat([state.pending, chunk]) : chunk;
      state.pending = new Uint8Array(0);
      if (!state.encoding) {
        if (bytes.length === 1 && (bytes[0] ?? 0) >= 0xfe) state.pending = Uint8Array.from(bytes);
        if (state.pending.length > 0 || bytes.length === 0) return counter.read().n;
        const mark = bytes.toString("hex", 0, 2);
        state.encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "bytes";
        if (state.encoding !== "bytes") bytes = bytes.subarray(2);
      }
      return counter.feed(state.encoding === "bytes" ? bytes : toUtf8(state, bytes));
    },
    end() {
      if (state.pending.length > 0) counter.feed(Buffer.from(state.pending));
      state.pending = new Uint8Array(0);
      counter.end();
    },
    pause: () => counter.pause?.(),
    read: () => counter.read(),
  };
}

function toUtf8(state: EncodingState, bytes: Buffer): Buffer {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const text = (state.encoding === "utf-16be" ? Buffer.from(whole).swap16() : whole).toString("utf16le");
  const complete = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(0, -1) : text;
  state.pending = Uint8Array.from(bytes.subarray(complete.length * 2));
  return Buffer.from(complete);
}
