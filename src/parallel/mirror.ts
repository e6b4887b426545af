import type { TqdmOptions } from "../api/bar/options.js";
import { withVariables } from "../api/bar/variables.js";
import { takeRank, View } from "../api/bar/view.js";
import type { Display, Look } from "../display/display.js";
import type { Snapshot } from "../progress/snapshot.js";

/** Shows bars that are counted elsewhere, in the displays that `options` ask for, beneath the bars already there. */
export class Mirror implements Display {
  readonly #options: TqdmOptions;
  readonly #ranks = new Map<string, number>();
  /** Held only while there are bars, since it may capture the console. */
  #view: View | undefined;

  constructor(options: TqdmOptions) {
    this.#options = withVariables(options);
  }

  /** `look` is the sender's own, where it is known and trusted. */
  show(snapshot: Snapshot, look?: Look): boolean {
    this.#view ??= new View(this.#options);
    const view = this.#view;
    const rank = this.#ranks.get(snapshot.id) ?? takeRank();
    if (snapshot.status === "running") this.#ranks.set(snapshot.id, rank);
    else this.#ranks.delete(snapshot.id);
    const ranked = { ...(look ?? { ...view.look, position: undefined }), rank };
    view.file(snapshot, ranked);
    const drew = view.show(snapshot, ranked);
    if (this.#ranks.size === 0) {
      view.close();
      this.#view = undefined;
    }
    return drew;
  }
}
