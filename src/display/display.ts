import type { MeterStyle } from "../format/fields.js";
import type { FinalStatus, Snapshot } from "../progress/snapshot.js";

export const DISPLAY_NAMES = ["auto", "bar", "pinned", "lines", "json", "percent", "none"] as const;
export type DisplayName = (typeof DISPLAY_NAMES)[number];

/** When a bar is pinned to the bottom rows. "at once" is for a bar in front of a program that is expected to write. */
export const PINNINGS = ["always", "at once", "never"] as const;
export type Pinning = (typeof PINNINGS)[number];

/** What a choice of displays says about pinning. */
export function pinningOf(choices: readonly unknown[]): Pinning | undefined {
  if (choices.includes("pinned")) return "always";
  return choices.includes("bar") ? "never" : undefined;
}

/** How one bar asks to be shown. */
export interface Look extends MeterStyle {
  position?: number;
  /** Whether the last frame stays. null: only on the top row. */
  leave?: boolean | null;
  /** Seconds between two log lines. */
  logInterval?: number;
  /** NO_COLOR is set, and the bar didn't ask for a colour. */
  monochrome?: boolean;
  /** @internal Orders the bars that have no position. */
  rank?: number;
  /** @internal The bar keeps its row, but the row is blank. */
  isCleared?: boolean;
  /** @internal Unset: the bar is pinned once another program writes. */
  pinning?: Pinning;
  /** @internal The id of the bar that it adds to, and stands beneath. */
  parent?: string;
  /** @internal The id of a child that ended short, and whose row this new attempt takes. */
  replaces?: string;
  /** @internal It has ended this way, and keeps its row until its parent ends. */
  endedAs?: FinalStatus;
}

/** One bar at one moment, as a display is given it. */
export interface Frame {
  snapshot: Snapshot;
  look: Look;
}

/** A place to show progress. One display can serve many bars: `snapshot.id` tells them apart. */
export interface Display {
  /**
   * Called when a bar opens, then at most once per `mininterval`, and a last time with a status other than "running".
   * Return false to say that nothing was drawn.
   */
  show(snapshot: Snapshot, look: Look): unknown;
  /** Take the bar out of sight until it is next shown. */
  clear?(id: string): void;
  /** @internal True while the bar is out of view, so that taking its snapshot would be wasted. */
  hides?(id: string): boolean;
  /** @internal It keeps only the latest frame, so it may be sent a new label ahead of `mininterval`. */
  readonly isLive?: boolean;
  /** @internal The file in which it keeps an open bar's latest frame. */
  spoolPathOf?(id: string): string | undefined;
}

/** Where a display's text goes. A Node stream is one. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
  /** True while earlier text is still on its way; frames are dropped rather than queued. */
  readonly writableNeedDrain?: boolean;
  /** @internal Which of its old rows the terminal is known to wrap again when it narrows. */
  readonly rewraps?: "all" | "above the cursor";
  /** @internal */
  readonly isTmux?: boolean;
  /** @internal Set for a Unix terminal, which other programs may be using too. */
  readonly terminalFd?: number;
  /** @internal Writes text that nobody else's may interrupt. */
  writeWhole?(text: string): void;
  /** @internal Calls back once all the text so far has been written. */
  whenDrained?(callback: () => void): void;
}

/** Says once what went wrong, without failing the job. Later messages on the same topic are dropped. */
export type Warn = (message: string, topic?: string) => void;
