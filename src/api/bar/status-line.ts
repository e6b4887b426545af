import type { TqdmOptions } from "../../options/library-options.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { ENGINE } from "../../runtime/bar.js";
import { colourCode } from "../../text/colour.js";
import { Tqdm } from "./tqdm.js";

/** A row among the bars that shows fields and no count: `new StatusLine("{stage} [{elapsed}]", { stage: "start" })`. */
export class StatusLine<Fields extends object> extends Tqdm {
  readonly #format: string;
  readonly #fields: Fields;

  constructor(format: string, fields: Fields, options: TqdmOptions = {}) {
    const own = { ...fields };
    super({ ...options, barFormat: format, fields: own, total: null });
    this.#format = format;
    this.#fields = own;
    if (this.colour) this.#showInColour();
  }

  override get colour(): string | null {
    return super.colour;
  }

  override set colour(colour: string | null | undefined) {
    super.colour = colour;
    this.#showInColour();
  }

  /** Change some of the fields. */
  set(fields: Partial<Fields>): void {
    Object.assign(this.#fields, fields);
    this[ENGINE].relabel();
  }

  /** A line that fails turns red, and says so unless its format has `{status}`. */
  override close(status: FinalStatus = this[ENGINE].unlessFailed("done")): void {
    if (this.isOpen && status === "failed") this.#setFormat("red", /\{status\b/.test(this.#format) ? "" : ", failed");
    super.close(status);
  }

  #showInColour(): void {
    this.#setFormat(this.colour ?? "", "");
    this.refresh();
  }

  /** It has no bar, so the colour is the text's. */
  #setFormat(colour: string, suffix: string): void {
    this[ENGINE].view.look.barFormat = (colourCode(colour) ?? "") + this.#format + suffix;
  }
}
