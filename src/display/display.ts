import type { MeterStyle } from "../format/fields.js";
import type { Snapshot } from "../progress/snapshot.js";

export const DISPLAY_NAMES = ["auto", "bar", "lines", "json", "none"] as const;
export type DisplayName = (typeof DISPLAY_NAMES)[number];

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
}

/** Where a display's text goes. A Node stream is one. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
  /** True while earlier text is still on its way; frames are dropped rather than queued. */
  readonly writableNeedDrain?: boolean;
  /** @internal The terminal is known to wrap its old lines again when it narrows. */
  readonly rewraps?: boolean;
  /** @internal Calls back once all the text so far has been written. */
  whenDrained?(callback: () => void): void;
}

/** Says once, beside the job, what went wrong. Later messages on the same topic are dropped. */
export type Warn = (message: string, topic?: string) => void;
