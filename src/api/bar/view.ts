import { relayFor, resolveDisplay, type SurfaceName, surfaceFor } from "../../display/choose.js";
import type { Display, DisplayName, Look, Output } from "../../display/display.js";
import { notebookKernel } from "../../display/notebook-kernel.js";
import { outputFor, warnOnce } from "../../display/standard-output.js";
import type { Surface } from "../../display/surface.js";
import { captureConsole } from "../../display/terminal/capture.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { localeAllowsUnicode } from "../../system/terminal.js";
import { escapeControls } from "../../text/escape.js";
import { fileDisplays } from "../files.js";
import type { TqdmOptions } from "./options.js";

const FILE_SECONDS = 0.95;
let nextRank = 0;

/** Bars with no position stand in the order in which they took one. */
export function takeRank(): number {
  return nextRank++;
}

/** The displays that one bar's options ask for, and how it wants to look in them. */
export class View {
  readonly look: Look;
  /** The first built-in display, if it writes to stderr. */
  stderrSurface: { name: SurfaceName; surface: Surface } | undefined;
  readonly #displays: Display[] = [];
  #files: Display[] = [];
  #filedAt = -Infinity;
  #releaseConsole: (() => void) | undefined;

  constructor(options: TqdmOptions) {
    this.look = lookOf(options);
    const output = outputFor(options.file);
    if (options.disable || (options.disable === null && !output.isTTY)) return;
    this.#files = fileDisplays(options);
    for (const choice of [options.display ?? "auto"].flat()) {
      if (typeof choice !== "string") this.#displays.push(choice);
      else if (choice !== "none") this.#addBuiltIn(choice, output, options);
    }
  }

  get isEmpty(): boolean {
    return this.#displays.length + this.#files.length === 0;
  }

  hides(id: string): boolean {
    return this.#displays.every((display) => display.hides?.(id));
  }

  /** Returns whether any display drew. */
  show(snapshot: Snapshot, look = this.look): boolean {
    return this.#showIn(this.#displays, snapshot, look);
  }

  /** Files keep their own pace, since a long `mininterval` or `delay` is there to spare a log or a screen. */
  isFileDue(elapsed: number): boolean {
    return this.#files.length > 0 && Math.abs(elapsed - this.#filedAt) >= FILE_SECONDS;
  }

  file(snapshot: Snapshot, look = this.look): void {
    this.#filedAt = snapshot.elapsed;
    this.#showIn(this.#files, snapshot, look);
  }

  #showIn(displays: Display[], snapshot: Snapshot, look: Look): boolean {
    return displays.filter((display) => guarded("a display", () => display.show(snapshot, look) !== false)).length > 0;
  }

  clear(id: string): void {
    for (const display of this.#displays) display.clear?.(id);
  }

  close(): void {
    this.#releaseConsole?.();
  }

  #addBuiltIn(choice: DisplayName, output: Output, options: TqdmOptions): void {
    if (choice === "auto" && !options.file && notebookKernel()) {
      this.#displays.push(
        (require("../../integrations/notebook.js") as typeof import("../../integrations/notebook.js")).notebook(),
      );
      return;
    }
    const relay = output === outputFor(null) ? relayFor(choice, output, options.position ?? 0) : undefined;
    if (relay) {
      this.#displays.push(relay);
      // Never released: the owner shows our bars for a moment after they close, and its own for longer.
      if (options.captureConsole !== false) captureConsole(relay, output);
      return;
    }
    const name = resolveDisplay(choice, output, options.position ?? 0);
    const surface = surfaceFor(name, output);
    this.#displays.push(surface);
    if (output === outputFor(null)) this.stderrSurface ??= { name, surface };
    if (name === "bar" && options.captureConsole !== false) this.#releaseConsole ??= captureConsole(surface, output);
  }
}

function lookOf(options: TqdmOptions): Look {
  return {
    ncols: options.ncols !== null && options.ncols !== undefined && options.ncols >= 0 ? options.ncols : null,
    nrows: options.nrows && options.nrows > 0 ? options.nrows : null,
    ascii: options.ascii ?? !localeAllowsUnicode(process.env),
    barFormat: options.barFormat,
    colour: options.colour,
    position: options.position ?? undefined,
    leave: options.leave,
    logInterval: options.mininterval ?? options.maxinterval ?? undefined,
    monochrome: Boolean(process.env.NO_COLOR) && !options.colour,
    rank: takeRank(),
  };
}

/** Runs the user's code, which often happens in a timer, where nobody could catch what it throws. */
export function guarded<Result>(name: string, call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    return void warnOnce(`${name} failed, and the job goes on: ${escapeControls(String(error))}`, name);
  }
}
