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
  const { width = room, glyphs = shape.glyphs } = spec ? parseBarSpec(spec) : {};
  const columns = Math.max(0, width < 0 ? room + width : width);
  const cells = cellsOf(glyphs);
  if (shape.parts) return drawSegments(shape.parts.segments, shape.parts.total, columns, cells.full);
  return paint(fill(Math.min(1, Math.max(0, shape.fraction)), columns, cells), shape.colour);
}

interface Cells {
  source: string;
  glyphs: string[];
  empty: string;
  full: string;
  width: number;
}

/** From frame to frame the glyphs stay the same. */
let lastCells: Cells | undefined;

function cellsOf(source: string): Cells {
  if (lastCells?.source === source) return lastCells;
  const glyphs = graphemes(escapeKeepingColour(source));
  const [empty = " "] = glyphs;
  const full = glyphs.at(-1) ?? empty;
  lastCells = { source, glyphs, empty, full, width: Math.max(1, textWidth(full), textWidth(empty)) };
  return lastCells;
}

function fill(fraction: number, columns: number, { glyphs, empty, full, width }: Cells): string {
  const cells = Math.floor(columns / width);
  const stepsPerCell = Math.max(1, glyphs.length - 1);
  const steps = Math.trunc(fraction * cells * stepsPerCell);
  const filled = Math.floor(steps / stepsPerCell);
  const unfilled = filled < cells ? glyphs[steps % stepsPerCell] + empty.repeat(cells - filled - 1) : "";
  return full.repeat(filled) + unfilled;
}
