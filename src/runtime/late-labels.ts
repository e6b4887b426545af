import { postfixText } from "../format/postfix.js";
import { attempt } from "../system/attempt.js";
import { BackgroundPainter } from "./background-painter.js";
import { processState } from "./process-state.js";
import type { Label, SharedLabel } from "./shared-label.js";
import type { View } from "./view.js";

/** Labels that come too quickly to be drawn go to the painter's thread, which draws the last if the program blocks. */
export class LateLabels {
  readonly #id: string;
  readonly #view: View;
  #painter: BackgroundPainter | undefined;
  /** Set while the painter can reach the bar. */
  #shared: SharedLabel | undefined;

  constructor(id: string, view: View) {
    this.#id = id;
    this.#view = view;
  }

  /** Returns false if there is no painter, or no time to spare for it. */
  offer(label: Label): boolean {
    const isOutOfReach = this.#painter && !this.#shared;
    return !isOutOfReach && processState.labelBudget.spend(() => attempt(() => this.#share(label)));
  }

  /** The bar's own thread has drawn it. */
  drawn(): void {
    this.#shared?.clear();
  }

  /** `action` runs when the painter can no longer draw the bar. The next offer starts it again. */
  stop(action: () => void): void {
    const painter = this.#painter;
    this.#painter = this.#shared = undefined;
    if (painter) painter.stop(action);
    else action();
  }

  #share(label: Label): void {
    if (!this.#painter) {
      this.#painter = new BackgroundPainter();
      this.#shared = this.#painter.followLabels(this.#view, this.#id);
    }
    this.#shared?.set(label.postfix instanceof Map ? { ...label, postfix: postfixText(label) } : label);
  }
}
