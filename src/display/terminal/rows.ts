import { type Alignment, hasDefaultLayout, widest, widthsOf } from "../../format/aligned.js";
import { type MeterTexts, meterTexts } from "../../format/fields.js";
import { showsFailure } from "../../format/meter.js";
import { paint, withoutColour } from "../../text/colour.js";
import type { Frame, Output } from "../display.js";
import { fittedRow, type RowState, rowState } from "../row.js";
import { hasSpinner, SPINNER_WIDTH, spinnerText } from "./spinner.js";

interface Drawn {
  look: Frame["look"];
  state: RowState;
  texts: MeterTexts;
  /** The row, and what it was laid out for. */
  row: undefined | { text: string; columns: number; rows: number | undefined; alignment: Alignment | undefined };
}

/** Formats the rows of a screen. A frame is formatted once for each size of the window. */
export class RowFormatter {
  readonly #output: Output;
  readonly #drawn = new WeakMap<Frame["snapshot"], Drawn>();

  constructor(output: Output) {
    this.#output = output;
  }

  /** Two bars start an alignment, and it lasts until the screen has none. */
  align(frames: readonly Frame[], last: Alignment | undefined): Alignment | undefined {
    const alignable = frames.filter((frame) => hasDefaultLayout(this.#entry(frame).state));
    if (!this.#output.isTTY || alignable.length < (last ? 1 : 2)) return undefined;
    let alignment = last;
    for (const frame of alignable) {
      const { row, state, texts } = this.#entry(frame);
      if (!last || row?.alignment !== last) alignment = widest(alignment, widthsOf(state, texts));
    }
    return alignment;
  }

  text(frame: Frame, columns: number, alignment: Alignment | undefined): string {
    if (frame.look.isCleared) return "";
    const drawn = this.#entry(frame);
    const { rows } = this.#output;
    if (drawn.row?.columns !== columns || drawn.row.rows !== rows || drawn.row.alignment !== alignment)
      drawn.row = { text: this.#format(drawn, columns, alignment), columns, rows, alignment };
    return drawn.row.text;
  }

  #entry({ snapshot, look }: Frame): Drawn {
    const known = this.#drawn.get(snapshot);
    if (known?.look === look) return known;
    const state = rowState(snapshot, look);
    const drawn = { look, state, texts: meterTexts(state), row: undefined };
    this.#drawn.set(snapshot, drawn);
    return drawn;
  }

  #format({ look, state, texts }: Drawn, columns: number, alignment: Alignment | undefined): string {
    state.nrows = look.nrows ?? (this.#output.rows || null);
    const row =
      this.#output.isTTY && hasSpinner(state)
        ? withSpinner(state, texts, columns)
        : fittedRow(state, texts, columns, alignment);
    if (!showsFailure(state) || !this.#output.isTTY || look.monochrome) return row;
    // Segments keep their own colours, which tell what failed.
    return state.segments
      ? row.replace(/(?<=, )failed(?=[,\]])/, paint("failed", "red"))
      : paint(withoutColour(row), "red");
  }
}

/** A window or an `ncols` that has room for nothing else keeps the text. */
function withSpinner(state: RowState, texts: MeterTexts, columns: number): string {
  const { ncols } = state;
  if (Math.min(columns || Infinity, ncols || Infinity) <= SPINNER_WIDTH) return fittedRow(state, texts, columns);
  const narrower = { ...state, ncols: ncols && ncols - SPINNER_WIDTH };
  return spinnerText(state) + fittedRow(narrower, texts, columns && columns - SPINNER_WIDTH);
}
