import { basename } from "node:path";
import type { TqdmOptions } from "../../../options/library-options.js";
import type { Bar } from "../../../runtime/bar.js";
import { createBar } from "../../../runtime/create-bar.js";
import type { OpenFile } from "../../../system/open-files.js";
import { escapeControls } from "../../../text/escape.js";

/** The bars of one process's open files. */
export class ProcessBars {
  readonly #options: TqdmOptions;
  readonly #files = new Map<string, { bar: Bar; first: OpenFile; isGrowing: boolean }>();

  constructor(options: TqdmOptions) {
    this.#options = options;
  }

  get all(): Bar[] {
    return [...this.#files.values()].map(({ bar }) => bar);
  }

  /** A growing file's size says nothing of its end, so its total is `givenTotal`. */
  follow(files: ReadonlyMap<string, OpenFile>, givenTotal: number | null): void {
    // A process closes everything as it exits, and those bars are the ones to leave.
    if (files.size > 0) this.#removeOtherThan(files);
    for (const [key, file] of files) {
      const { path, offset, size, access } = file;
      const known = this.#files.get(key);
      const first = known?.first ?? file;
      const seemsWritten = known ? known.isGrowing || size > first.size : offset >= size;
      const isGrowing = access === "write" || (access === "both" && seemsWritten);
      // A file that is written at given positions grows while its offset stands still.
      const n = isGrowing && size > first.size && offset === first.offset ? size : offset;
      const total = isGrowing ? givenTotal : size;
      const bar = known?.bar ?? this.#open(basename(Buffer.from(path, "latin1").toString()), n, total);
      this.#files.set(key, { bar, first, isGrowing });
      if (bar.total !== total) bar.total = total;
      if (bar.n !== n) bar.updateTo(n);
    }
  }

  removeAll(): void {
    this.#removeOtherThan(new Map());
  }

  #removeOtherThan(files: ReadonlyMap<string, OpenFile>): void {
    for (const [key, { bar }] of this.#files) {
      if (files.has(key)) continue;
      bar.view.look.leave = false;
      bar.close();
      this.#files.delete(key);
    }
  }

  #open(name: string, initial: number, total: number | null): Bar {
    const desc = [this.#options.desc, escapeControls(name)].filter(Boolean).join(": ");
    return createBar({ ...this.#options, desc, initial, total, remember: null }).open();
  }
}
