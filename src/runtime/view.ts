import { type Display, type Look, pinningOf } from "../display/display.js";
import { valueText } from "../format/postfix.js";
import type { TqdmOptions } from "../options/library-options.js";
import type { Snapshot } from "../progress/snapshot.js";
import { escapeControls } from "../text/escape.js";
import { BuiltInDisplays } from "./built-in-displays.js";
import { processState } from "./process-state.js";

/** The displays that one bar's options ask for, and how it wants to look in them. */
export class View {
  readonly look: Look;
  readonly builtIn: BuiltInDisplays;
  /** Whether any display wants a new label at once. */
  readonly isLive: boolean = false;
  /** Whether its only display is a Unix terminal. */
  readonly isOnlyOnTerminal: boolean = false;
  readonly #displays: Display[] = [];
  readonly #files: Display[] = [];

  constructor(options: TqdmOptions, rank?: number) {
    const builtIn = new BuiltInDisplays(options);
    this.builtIn = builtIn;
    this.look = { ...lookOf(options), ascii: options.ascii ?? !builtIn.allowsUnicode, rank };
    if (options.disable || (options.disable === null && !builtIn.output?.output.isTTY)) return;
    this.#files = builtIn.files();
    const choices = [options.display ?? "auto"].flat();
    this.#displays = choices.flatMap((choice) =>
      typeof choice === "string" ? (builtIn.open(choice) ?? []) : [choice],
    );
    this.isLive = this.#displays.some(({ isLive }) => isLive);
    const terminal = builtIn.output;
    this.isOnlyOnTerminal =
      this.#displays.length === 1 && this.#displays[0] === terminal && terminal?.output.terminalFd !== undefined;
  }

  get isEmpty(): boolean {
    return this.#displays.length === 0;
  }

  hides(id: string): boolean {
    return this.#displays.every((display) => display.hides?.(id));
  }

  /** The bar's file in a spool that another thread or process reads, if it is shown that way. */
  spoolPathOf(id: string): string | undefined {
    return this.#displays.map((display) => display.spoolPathOf?.(id)).find(Boolean);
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

  get hasFiles(): boolean {
    return this.#files.length > 0;
  }

  file(snapshot: Snapshot, look = this.look): void {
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
    this.builtIn.close();
  }
}

/** Runs the user's code, which often happens in a timer, where nobody could catch what it throws. */
export function guarded<Result>(name: string, call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    processState.warnOnce(`${name} failed, and the job goes on: ${escapeControls(valueText(error))}`, name);
    return undefined;
  }
}

function showIn(displays: Display[], snapshot: Snapshot, look: Look): boolean {
  let drew = false;
  for (const display of displays) if (guarded("a display", () => display.show(snapshot, look) !== false)) drew = true;
  return drew;
}

function lookOf(options: TqdmOptions): Look {
  return {
    ncols: options.ncols !== null && options.ncols !== undefined && options.ncols >= 0 ? options.ncols : null,
    nrows: options.nrows && options.nrows > 0 ? options.nrows : null,
    barFormat: options.barFormat,
    ...colourLook(options.colour),
    position: options.position ?? undefined,
    leave: options.leave,
    logInterval: options.maxinterval ?? options.mininterval ?? undefined,
    pinning: pinningOf([options.display].flat()),
  };
}

function colourLook(colour: string | null | undefined): Look {
  return { colour, monochrome: Boolean(globalThis.process?.env?.NO_COLOR) && !colour };
}
