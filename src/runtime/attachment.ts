import type { Snapshot } from "../progress/snapshot.js";

/** What adds to a bar from outside, such as a sum over its children or a second thread that draws it. */
export interface Attachment {
  /** Brings in counts that are kept elsewhere. Called before the bar's numbers are read. */
  collect?(): void;
  /** Adds to each snapshot. */
  decorate?(snapshot: Snapshot): Snapshot;
  /** Whether a part of the bar's work has failed. */
  hasFailed?(): boolean;
  onOpen?(): void;
  /** Called ten times a second while the bar is open, even if nothing is drawn. */
  onTick?(): void;
  /** Called now and then while the count moves, even in a loop that never lets a timer fire. */
  onMove?(): void;
  onShow?(): void;
  /** The label is new, and the bar's thread can't afford to draw it. */
  onUndrawnLabel?(): void;
  /** The program has set the total. */
  onTotal?(): void;
  onReset?(): void;
  /** The numbers are final, and the last frame is yet to be shown. */
  onClose?(): void;
  /** These enclose the last frame, and any other removal of the bar from the screen. */
  beforeRemoval?(): void;
  afterRemoval?(): void;
}

export type Hook = Exclude<keyof Attachment, "decorate" | "hasFailed">;
