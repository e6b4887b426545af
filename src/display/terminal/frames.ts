import type { Output } from "../display.js";
import { type Change, freshRow, NOTHING_PAINTED, type Painted, type Picture, paint } from "./painter.js";
import { paintPinned, UNPIN } from "./pinned.js";

/** Where the last text left the cursor: at the start of a row, in a half line of ours, or wherever another program put it. */
export const CURSORS = ["line start", "mid-line", "unknown"] as const;
export type Cursor = (typeof CURSORS)[number];

const TRAILING_ESCAPES = /(?:\x1b\[[\d;:?]*[a-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\r)+$/i;
const TAIL_LENGTH = 128;

/** undefined for text that is only escapes. */
export function cursorAfter(text: string | Uint8Array): Cursor | undefined {
  const tail =
    typeof text === "string" ? text.slice(-TAIL_LENGTH) : String.fromCharCode(...text.subarray(-TAIL_LENGTH));
  const visible = tail.replace(TRAILING_ESCAPES, "");
  if (!visible) return undefined;
  return visible.endsWith("\n") ? "line start" : "mid-line";
}

/** The text that ends a half line, for output that can't wait. */
export function toLineStart(cursor: Cursor, columns: number): string {
  return cursor === "mid-line" ? "\n" : cursor === "unknown" ? freshRow(columns) : "";
}

/**
 * The text that shows a picture, in place or pinned to a window of this height, whichever way the last one was shown.
 * `mayBeDamaged`: a pinned region is set up again, since another program may have reset it.
 */
export function nextFrame(
  output: Output,
  last: { painted: Painted; cursor: Cursor },
  picture: Picture,
  { pinnedHeight, mayBeDamaged }: { pinnedHeight: number; mayBeDamaged: boolean },
): Change & { cursor: Cursor } {
  const { live, finished, columns } = picture;
  const { painted } = last;
  const isSameRegion =
    pinnedHeight === painted.pinnedHeight && columns === painted.columns && live.length === painted.rows.length;
  if (pinnedHeight && isSameRegion && finished.length === 0 && !mayBeDamaged)
    return { ...paintPinned(painted, picture, pinnedHeight), cursor: last.cursor };

  const inPlace = pinnedHeight ? { ...picture, live: [] } : picture;
  // Where the top row is another program's, the cursor is by convention on it.
  const needsRow = finished.length > 0 || (inPlace.live.length > 0 && !inPlace.live.includes(null));
  const first = paint(output, painted.pinnedHeight ? NOTHING_PAINTED : painted, inPlace);
  const pinned = pinnedHeight ? paintPinned(undefined, picture, pinnedHeight) : undefined;
  const start = (painted.pinnedHeight ? UNPIN : "") + (needsRow ? toLineStart(last.cursor, columns) : "");
  return {
    text: start + first.text + (pinned?.text ?? ""),
    painted: (pinned ?? first).painted,
    cursor: needsRow ? "line start" : last.cursor,
  };
}
