import type { Alignment } from "../../format/aligned.js";
import type { Frame } from "../display.js";
import type { Cursor } from "./frames.js";
import { NOTHING_PAINTED, type Painted } from "./painter.js";

/** What whoever writes next has to know of the screen. */
export interface ScreenState {
  painted: Painted;
  cursor: Cursor;
  /** The widths that stacked bars have agreed on. */
  alignment?: Alignment;
  /** Until then, by the system clock, no bar is drawn in place, so whole lines may be written without a turn. */
  clearUntil: number;
}

/** The state of a terminal on which anything may have happened. */
export const UNKNOWN_STATE: ScreenState = { painted: NOTHING_PAINTED, cursor: "unknown", clearUntil: 0 };

export interface PeerFrame extends Frame {
  /** Orders the bars of different threads and processes. */
  group: number;
}

/** What a terminal brings along when it takes the lock. */
export interface Own {
  state: ScreenState;
  isSuspended: boolean;
  frames(): Frame[];
}

/** The other threads and processes whose bars are on a terminal. Only its `Terminal` calls these. */
export interface Peers {
  /** Where our own bars stand among theirs. */
  readonly group: number;
  /** The groups whose bars one of them has suspended. */
  readonly suspended: readonly number[];
  /** Whether the last `acquire` found nobody else. */
  readonly isAlone: boolean;
  /**
   * Takes the lock, and returns the state that the last holder left. A turn that isn't urgent may be refused instead of
   * waiting. Throws if the lock can't be used.
   */
  acquire(own: Own, isUrgent: boolean): ScreenState | undefined;
  release(state: ScreenState, isLeaving: boolean): void;
  publish(frame: Frame): void;
  /** The frames that they have published since the last call. */
  news(): PeerFrame[];
  /** Forgets them all. */
  detach(): void;
}
