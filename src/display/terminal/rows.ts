import { type Alignment, isAlignable, widest, widthsOf } from "../../format/aligned.js";
import { showsFailure } from "../../format/meter.js";
import { paint, withoutColour } from "../../text/colour.js";
import type { Frame, Output } from "../display.js";
import { fittedRow } from "../row.js";

interface Drawn {
  widths?: Alignment;
  text?: string;
  /** The window and alignment that the text is for. */
  layout?: string;
}

/** Formats the rows of a screen. A frame is formatted once for each size of the window. */
export class Rows {
  readonly #output: Output;
  readonly #drawn = new WeakMap<Frame["snapshot"], Drawn>();

  constructor(output: Output) {
    this.#output = output;
  }

  /** Two bars start an alignment, and it lasts until the screen has none. */
  align(frames: readonly Frame[], last: Alignment | undefined): Alignment | undefined {
    const alignable = frames.filter(({ look }) => isAlignable(look));
    if (!this.#output.isTTY || alignable.length < (last ? 1 : 2)) return undefined;
    const widths = alignable.map((frame) => {
      const drawn = this.#entry(frame);
      drawn.widths ??= widthsOf(frame.snapshot);
      return drawn.widths;
    });
    return (last ? [last, ...widths] : widths).reduce(widest);
  }

  text(frame: Frame, columns: number, alignment: Alignment | undefined): string {
    if (frame.look.isCleared) return "";
    const drawn = this.#entry(frame);
    const layout = `${columns} ${this.#output.rows} ${Object.values(alignment ?? {})}`;
    if (drawn.text === undefined || drawn.layout !== layout) drawn.text = this.#format(frame, columns, alignment);
    drawn.layout = layout;
    return drawn.text;
  }

  #entry({ snapshot }: Frame): Drawn {
    const drawn = this.#drawn.get(snapshot) ?? {};
    this.#drawn.set(snapshot, drawn);
    return drawn;
  }

  #format({ snapshot: given, look }: Frame, columns: number, alignment: Alignment | undefined): string {
    const snapshot = look.endedAs ? { ...given, status: look.endedAs } : given;
    const style = Object.assign({}, look, { nrows: look.nrows ?? (this.#output.rows || null) });
    const row = fittedRow(snapshot, style, columns, isAlignable(look) ? alignment : undefined);
    if (!showsFailure({ status: snapshot.status, barFormat: look.barFormat }) || !this.#output.isTTY || look.monochrome)
      return row;
    // Segments keep their own colours, which tell what failed.
    return snapshot.segments
      ? row.replace(/(?<=, )failed(?=[,\]])/, paint("failed", "red"))
      : paint(withoutColour(row), "red");
  }
}
