import type { TqdmOptions } from "../../options/library-options.js";
import { ENGINE } from "../../runtime/bar.js";
import { Tqdm } from "./tqdm.js";

/** A row among the bars that shows fields and no count: `new StatusLine("{stage} [{elapsed}]", { stage: "start" })`. */
export class StatusLine<Fields extends object> extends Tqdm {
  readonly #fields: Fields;

  constructor(format: string, fields: Fields, options: TqdmOptions = {}) {
    const own = { ...fields };
    super({ ...options, barFormat: format, fields: own, total: null });
    this.#fields = own;
  }

  /** Change some of the fields. */
  set(fields: Partial<Fields>): void {
    Object.assign(this.#fields, fields);
    this[ENGINE].relabelled();
  }
}
