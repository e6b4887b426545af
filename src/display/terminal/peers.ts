import type { Alignment } from "../../format/aligned.js";
import type { Frame } from "../display.js";
import type { ScreenState } from "./screen.js";

/** What the members of a terminal have agreed on. */
export interface Agreement {
  /** The widths of stacked bars. */
  alignment?: Alignment | undefined;
  /** Until then, by the system clock, no bar is drawn in place, so whole lines may be written without a turn. */
  clearUntil: number;
}

/** What whoever writes next has to know. */
export interface SharedState extends Agreement {
  screen: ScreenState;
}

export interface PeerFrame extends Frame {
  /** The thread and process that the bar belongs to. */
  group: number;
}

/** What a terminal brings along when it takes the lock. */
export interface Own {
  state: SharedState;
  isSuspended: boolean;
  frames(): Frame[];
}

/** The other threads and processes whose bars are on a terminal. Only its `Turns` calls these. */
export interface Peers {
  /** The group of our own bars. */
  readonly group: number;
  /** The groups whose bars one of them has suspended. */
  readonly suspended: readonly number[];
  /** Whether the last `acquire` found nobody else. */
  readonly isAlone: boolean;
  /**
   * Takes the lock, and returns the state that the last holder left. A turn that isn't urgent may be refused instead of
   * waiting. Throws if the lock can't be used.
   */
  acquire(own: Own, isUrgent: boolean): SharedState | undefined;
  release(state: SharedState, isLeaving: boolean): void;
  publish(frame: Frame): void;
  /** The frames that they have published since the last call. */
  news(): PeerFrame[];
  /** Forgets them all. */
  detach(): void;
}
