import type { Cursor } from "./frames.js";

/** What is known without asking the system. */
export interface Situation {
  hasBars: boolean;
  hasLastLines: boolean;
  isPinned: boolean;
  cursor: Cursor;
  /** Someone is writing lines too quickly to take turns. */
  isFlooded: boolean;
  /** Earlier text is still on its way. */
  isBacklogged: boolean;
  /** Another program may have written since the last frame. */
  mayHaveCompany: boolean;
  /** It has done so this very moment. The rest of its line may be coming, or it may be about to turn the echo off. */
  isAmidOthersText: boolean;
  /** What it wrote may have been a question. */
  mayBeAsked: boolean;
  /** A question holds up the job. If the count moves on, a script has merely turned the echo off. */
  hasMovedSinceAsked: boolean;
}

/** Questions to the system. Each costs as much as a frame, so they are put only when the answer matters. */
export interface Probe {
  isForegroundTakingInput(): boolean;
  isScreenTaken(): boolean;
  isAwaitingAnswer(): boolean;
}

/** A frame is drawn in place, or below the cursor if other text has moved that. To give way is to drop last lines too. */
export type Decision = "draw" | "draw past question" | "last lines only" | "wait" | "wait for answer" | "give way";

export function decideFrame(now: Situation, probe: Probe | undefined): Decision {
  if (!now.hasBars && !now.hasLastLines) return "draw";
  if (now.mayHaveCompany && (probe?.isForegroundTakingInput() || probe?.isScreenTaken())) return "give way";
  if (now.isFlooded && !now.isPinned) return "last lines only";
  if (now.hasLastLines) return "draw";
  if (now.isBacklogged) return "wait";
  if (now.isPinned) return "draw";
  if (now.cursor === "mid-line" || now.isAmidOthersText) return "wait";
  if (!now.mayBeAsked || !probe?.isAwaitingAnswer()) return "draw";
  return now.hasMovedSinceAsked ? "draw past question" : "wait for answer";
}
