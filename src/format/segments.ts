import type { Segment } from "../progress/snapshot.js";
import { paint } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";

/** A bar in parts. Each has its own glyph, so it reads without colour, and one failure in a million still shows. */
export function drawSegments(segments: readonly Segment[], total: number, columns: number, fullGlyph: string): string {
  const shown = segments.filter(({ count }) => count > 0);
  const whole = Math.max(
    total,
    shown.reduce((sum, { count }) => sum + count, 0),
  );
  let text = "";
  let counted = 0;
  let drawn = 0;
  for (const [index, { count, colour, glyph = fullGlyph }] of shown.entries()) {
    counted += count;
    const roomForRest = shown.length - index - 1;
    const end = Math.min(
      Math.max(drawn + 1, Math.floor((counted / whole) * columns)),
      Math.max(drawn, columns - roomForRest),
    );
    text += paint(escapeKeepingColour(glyph).repeat(end - drawn), colour);
    drawn = end;
  }
  return text + " ".repeat(columns - drawn);
}
