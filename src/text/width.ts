import { withoutColour } from "./colour.js";

// ASCII and the meter's own glyphs. Measuring anything else loads string-width, which costs more than starting up.
const ONE_COLUMN_EACH = /^[ -~\u2580-\u259f\u2026\u2714\u2716\u2800-\u28ff]*$/;

const CACHE_SIZE = 1000;
/** No grapheme that a terminal can show is longer. */
const LONGEST_GRAPHEME = 32;

const wordWidths = new Map<string, number>();
let measure: ((text: string) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

/** How many terminal columns the text takes. */
export function textWidth(text: string): number {
  if (ONE_COLUMN_EACH.test(text)) return text.length;
  const visible = withoutColour(text);
  if (ONE_COLUMN_EACH.test(visible)) return visible.length;
  // string-width is slow, and from frame to frame a line keeps its words.
  return visible.split(/([ |\u2580-\u259f]+)/).reduce((sum, word) => sum + wordWidth(word), 0);
}

export function graphemes(text: string): string[] {
  if (ONE_COLUMN_EACH.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), (part) => part.segment);
}

/** The longest start of the text that fits, never cut inside a grapheme or a colour code. */
export function cutToWidth(text: string, width: number): string {
  // Measuring all of a very long text would take much longer than cutting it.
  if (text.length <= width && textWidth(text) <= width) return text;
  let kept = "";
  let room = width;
  for (const [index, run] of text.split(/(\x1b\[[\d;:]*m)/).entries()) {
    const isColourCode = index % 2 === 1;
    for (const piece of isColourCode ? [run] : eachGrapheme(run.slice(0, (room + 1) * LONGEST_GRAPHEME))) {
      room -= textWidth(piece);
      if (room < 0) return kept;
      kept += piece;
    }
  }
  return kept;
}

/** Finding each grapheme takes the segmenter longer the longer its text is, so it is given short pieces. */
function* eachGrapheme(text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const end = start + 8 * LONGEST_GRAPHEME;
    const pieces = graphemes(text.slice(start, end));
    // The last two may be one, cut in the middle of a character.
    for (const piece of end < text.length && pieces.length > 2 ? pieces.slice(0, -2) : pieces) {
      yield piece;
      start += piece.length;
    }
  }
}

function wordWidth(word: string): number {
  if (ONE_COLUMN_EACH.test(word)) return word.length;
  measure ??= loadMeasure();
  const width = wordWidths.get(word) ?? measure(word);
  if (wordWidths.size >= CACHE_SIZE) wordWidths.clear();
  wordWidths.set(word, width);
  return width;
}

function loadMeasure(): (text: string) => number {
  try {
    return (require("string-width") as typeof import("string-width")).default;
  } catch {
    // Some loaders can't require an ES module. Guessing wide keeps the line from wrapping.
    return (text) => graphemes(text).reduce((sum, piece) => sum + (piece < "\u1100" ? 1 : 2), 0);
  }
}
