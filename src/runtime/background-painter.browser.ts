import type * as Node from "./background-painter.js";

/** A browser draws no bar, so there is none to keep moving. */
export class BackgroundPainter implements Pick<Node.BackgroundPainter, keyof Node.BackgroundPainter> {
  keepMoving(): void {}

  offer(): void {}

  beat(): void {}

  stop(action: () => void): void {
    action();
  }
}
