import type { Segment } from "../progress/snapshot.js";
import { paint } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { graphemes, textWidth } from "../text/width.js";
import { drawSegments } from "./segments.js";
import { checkedWidth, FormatError } from "./spec.js";

/** Each runs from an empty cell to a full one. */
export const GLYPHS = { a: " 123456789#", u: " ▏▎▍▌▋▊▉█", b: "  " } as const;

export interface BarShape {
  fraction: number;
  glyphs: string;
  colour?: string | null;
  parts?: { segments: readonly Segment[]; total: number };
}

/** `{bar:SPEC}`: a width (negative: that much less than the free room), then a, u or b for the glyphs. */
export function parseBarSpec(spec: string): { width?: number; glyphs?: string } {
  const match = /^\s*([-+]?\d+)?\s*([aub])?$/i.exec(spec);
  if (!match) throw new FormatError(`"${spec}" is not a bar spec; they look like {bar:20}, {bar:-10b} or {bar:a}`);
  const [, width, letter] = match;
  return {
    width: width === undefined ? undefined : checkedWidth(Number(width)),
    glyphs: letter === undefined ? undefined : GLYPHS[letter.toLowerCase() as keyof typeof GLYPHS],
  };
}

export function drawBar(shape: BarShape, spec: string, room: number): string {
  const { width = room, glyphs = shape.glyphs } = parseBarSpec(spec);
  const columns = Math.max(0, width < 0 ? room + width : width);
  const cells = graphemes(escapeKeepingColour(glyphs));
  if (shape.parts) return drawSegments(shape.parts.segments, shape.parts.total, columns, cells.at(-1) ?? " ");
  return paint(fill(Math.min(1, Math.max(0, shape.fraction)), columns, cells), shape.colour);
}

function fill(fraction: number, columns: number, glyphs: string[]): string {
  const [empty = " "] = glyphs;
  const full = glyphs.at(-1) ?? empty;
  const cellWidth = Math.max(1, textWidth(full), textWidth(empty));
  const cells = Math.floor(columns / cellWidth);
  const stepsPerCell = Math.max(1, glyphs.length - 1);
  const steps = Math.trunc(fraction * cells * stepsPerCell);
  const filled = Math.floor(steps / stepsPerCell);
  const unfilled = filled < cells ? glyphs[steps % stepsPerCell] + empty.repeat(cells - filled - 1) : "";
  return full.repeat(filled) + unfilled;
}
