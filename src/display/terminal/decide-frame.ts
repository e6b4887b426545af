import type { ScreenState } from "./screen.js";

/** What is known without asking the system. */
export interface Situation {
  screen: Pick<ScreenState, "cursor" | "isPinned" | "isDisturbed">;
  hasBars: boolean;
  hasLastLines: boolean;
  /** Whether any bar's count has moved. */
  hasProgress: boolean;
  /** Whether this frame's bars would be pinned. */
  pins: boolean;
  /** Someone is writing lines too quickly to take turns. */
  isFlooded: boolean;
  /** Earlier text is still on its way. */
  isBacklogged: boolean;
}

/** Questions to the system. Each costs as much as a frame, so they are put only when the answer matters. */
export interface Probe {
  /** Whether other programs' writes can be seen at all. */
  readonly seesWrites: boolean;
  isForegroundTakingInput(): boolean;
  isScreenTaken(isPinned: boolean): boolean;
  isAwaitingAnswer(): boolean;
}

/** Giving way also drops the last lines of closed bars. Below a question, bars are drawn as below any other program's text. */
export type Decision =
  | "draw"
  | "draw below a question"
  | "last lines only"
  | "wait"
  | "wait for an answer"
  | "give way to the foreground"
  | "give way to a full screen";

export function decideFrame(now: Situation, probe: Probe | undefined, expectsQuestions: boolean): Decision {
  const { cursor, isPinned, isDisturbed } = now.screen;
  if (!now.hasBars && !now.hasLastLines && !isPinned) return "draw";
  const mayHaveCompany = probe !== undefined && (isDisturbed || isPinned || !probe.seesWrites);
  if (mayHaveCompany && probe.isForegroundTakingInput()) return "give way to the foreground";
  if (mayHaveCompany && probe.isScreenTaken(now.pins || isPinned)) return "give way to a full screen";
  if (now.isFlooded && !now.pins) return "last lines only";
  if (now.hasLastLines || !now.hasBars) return "draw";
  if (now.isBacklogged) return "wait";
  if (now.pins) return "draw";
  if (cursor === "mid-line" || cursor === "over text") return "wait";
  if (!expectsQuestions || !mayHaveCompany || !probe.isAwaitingAnswer()) return "draw";
  return now.hasProgress ? "draw below a question" : "wait for an answer";
}
