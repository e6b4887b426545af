import { resolve } from "node:path";
import { DescriptorOutput } from "../../display/descriptor-output.js";
import type { Display, DisplayName, Look } from "../../display/display.js";
import { textFileDisplay } from "../../display/files/file-display.js";
import { MeterFile } from "../../display/files/meter-file.js";
import { notebookKernel } from "../../display/notebook-kernel.js";
import { type OutputDisplays, type ResolvedName, wantsTerminal } from "../../display/output-displays.js";
import type { SharedOutput } from "../../display/shared-output.js";
import { valueText } from "../../format/postfix.js";
import type { TqdmOptions } from "../../options/library-options.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { localeAllowsUnicode } from "../../system/terminal.js";
import { escapeControls } from "../../text/escape.js";
import { processState } from "./process-state.js";
import { shareTerminal } from "./terminal-sharing.js";

const FILE_SECONDS = 0.95;

/** The displays that one bar's options ask for, and how it wants to look in them. */
export class View {
  readonly look: Look;
  /** Where the built-in displays write. */
  readonly output: SharedOutput;
  /** Whether any display wants a new label at once. */
  readonly isLive: boolean = false;
  /** The first built-in display, if this process writes it to stderr. */
  onStderr: ResolvedName | undefined;
  readonly #displays: Display[] = [];
  readonly #files: Display[] = [];
  readonly #onClose: ((() => void) | undefined)[] = [];
  #filedAt = -Infinity;

  constructor(options: TqdmOptions, rank?: number) {
    this.look = lookOf(options, rank);
    const builtIn = processState.displaysFor(options.file);
    this.output = builtIn.shared;
    if (options.disable || (options.disable === null && !builtIn.output.isTTY)) return;
    this.#addFile(options.progressFile, textFileDisplay);
    this.#addFile(options.report, (file) => loadPage().pageDisplay(file));
    for (const choice of [options.display ?? "auto"].flat()) {
      if (typeof choice !== "string") this.#displays.push(choice);
      else this.#addBuiltIn(choice, builtIn, options);
    }
    this.isLive = this.#displays.some(({ isLive }) => isLive);
  }

  get isEmpty(): boolean {
    return this.#displays.length + this.#files.length === 0;
  }

  hides(id: string): boolean {
    return this.#displays.every((display) => display.hides?.(id));
  }

  /** Returns whether any display drew. */
  show(snapshot: Snapshot, look = this.look): boolean {
    return showIn(this.#displays, snapshot, look);
  }

  showLive(snapshot: Snapshot): void {
    const live = this.#displays.filter(({ isLive }) => isLive);
    showIn(live, snapshot, this.look);
  }

  setColour(colour: string | null): void {
    Object.assign(this.look, colourLook(colour));
  }

  /** Files keep their own pace, since a long `mininterval` or `delay` is there to spare a log or a screen. */
  isFileDue(elapsed: number): boolean {
    return this.#files.length > 0 && Math.abs(elapsed - this.#filedAt) >= FILE_SECONDS;
  }

  file(snapshot: Snapshot, look = this.look): void {
    this.#filedAt = snapshot.elapsed;
    showIn(this.#files, snapshot, look);
  }

  /** Shows a bar that is counted elsewhere, in its own look if that is known. */
  readonly mirror = (snapshot: Snapshot, look: Look = { ...this.look, position: undefined }): void => {
    this.file(snapshot, look);
    this.show(snapshot, look);
  };

  clear(id: string): void {
    for (const display of this.#displays) guarded("a display", () => display.clear?.(id));
  }

  close(): void {
    for (const stop of this.#onClose.splice(0)) stop?.();
  }

  /** Bars that name one file share its display. */
  #addFile(name: string | null | undefined, create: (file: MeterFile) => Display): void {
    if (!name) return;
    const path = resolve(name);
    this.#files.push(processState.once(`file ${path}`, () => create(new MeterFile(path, processState.warnOnce))));
  }

  #addBuiltIn(choice: DisplayName, builtIn: OutputDisplays, options: TqdmOptions): void {
    const kernel = (choice === "auto" || choice === "pinned") && !options.file ? notebookKernel() : undefined;
    if (kernel)
      return void this.#displays.push(processState.once("notebook", () => loadNotebook().notebookDisplay(kernel)));
    const name = builtIn.resolve(choice, options.position);
    if (name === "none") return;
    const isOnStderr = builtIn === processState.stderr;
    const ancestor = isOnStderr && wantsTerminal(choice) ? processState.ancestor : undefined;
    if (ancestor?.takesOurBars) return void this.#displays.push(ancestor.display(builtIn[name]));

    this.#displays.push(builtIn[name]);
    if (isOnStderr) this.onStderr ??= name;
    if (name !== "bar" || !builtIn.output.isTTY || !(builtIn.output instanceof DescriptorOutput)) return;
    const capture = options.captureConsole !== false;
    if (capture) this.#onClose.push(processState.capture.start(builtIn.shared));
    // The spool of a pinned bar is how the next program learns that a killed one left its scroll region behind.
    if (isOnStderr) this.#onClose.push(shareTerminal({ create: choice === "pinned", capture })?.stop);
  }
}

/** Runs the user's code, which often happens in a timer, where nobody could catch what it throws. */
export function guarded<Result>(name: string, call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    return void processState.warnOnce(`${name} failed, and the job goes on: ${escapeControls(valueText(error))}`, name);
  }
}

function showIn(displays: Display[], snapshot: Snapshot, look: Look): boolean {
  return displays.filter((display) => guarded("a display", () => display.show(snapshot, look) !== false)).length > 0;
}

function lookOf(options: TqdmOptions, rank: number | undefined): Look {
  return {
    ncols: options.ncols !== null && options.ncols !== undefined && options.ncols >= 0 ? options.ncols : null,
    nrows: options.nrows && options.nrows > 0 ? options.nrows : null,
    ascii: options.ascii ?? !localeAllowsUnicode(process.env),
    barFormat: options.barFormat,
    ...colourLook(options.colour),
    position: options.position ?? undefined,
    leave: options.leave,
    logInterval: options.mininterval ?? options.maxinterval ?? undefined,
    rank,
    isPinned: [options.display].flat().includes("pinned") || undefined,
  };
}

function colourLook(colour: string | null | undefined): Look {
  return { colour, monochrome: Boolean(process.env.NO_COLOR) && !colour };
}

function loadPage(): typeof import("../../display/files/page.js") {
  return require("../../display/files/page.js");
}

function loadNotebook(): typeof import("../../display/notebook-display.js") {
  return require("../../display/notebook-display.js");
}
