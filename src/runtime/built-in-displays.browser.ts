import type * as Node from "./built-in-displays.js";

/** A browser has no terminal and no files. */
export class BuiltInDisplays implements Pick<Node.BuiltInDisplays, keyof Node.BuiltInDisplays> {
  readonly output = undefined;
  readonly allowsUnicode = true;
  readonly onStderr = undefined;

  files(): never[] {
    return [];
  }

  open(): undefined {}

  close(): void {}
}
