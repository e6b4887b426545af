import assert from "node:assert/strict";
import { test } from "node:test";
import { decideFrame } from "../../../src/display/terminal/decide-frame.js";

const QUESTIONS = ["isForegroundTakingInput", "isScreenTaken", "isAwaitingAnswer"];
const DISTURBED = { isDisturbed: true, cursor: "unknown" };
const PINNED = { pins: true, isPinned: true };

for (const [name, situation, yes, decision] of [
  ["a calm terminal", {}, [], "draw"],
  ["nothing to show", { hasBars: false, ...DISTURBED }, QUESTIONS, "draw"],
  ["someone types at the prompt", DISTURBED, ["isForegroundTakingInput"], "give way to the foreground"],
  ["a pager", DISTURBED, ["isScreenTaken"], "give way to a full screen"],
  ["a pager beside pinned bars", PINNED, ["isScreenTaken"], "give way to a full screen"],
  ["a last line beside a pager", { ...DISTURBED, hasLastLines: true }, ["isScreenTaken"], "give way to a full screen"],
  ["nobody else has written", {}, QUESTIONS, "draw"],
  ["writes can't be seen", { seesWrites: false }, ["isAwaitingAnswer"], "wait for an answer"],
  ["a flood of lines", { isFlooded: true }, [], "last lines only"],
  ["a flood above pinned bars", { isFlooded: true, ...PINNED }, [], "draw"],
  ["a full stderr", { isBacklogged: true }, [], "wait"],
  ["pinned bars on a full stderr", { isBacklogged: true, ...PINNED }, [], "wait"],
  ["a last line on a full stderr", { isBacklogged: true, hasLastLines: true }, [], "draw"],
  ["half a line of the program's", { cursor: "mid-line" }, [], "wait"],
  ["a line that the program is going to rewrite", { cursor: "over text" }, [], "wait"],
  ["half a line above pinned bars", { cursor: "mid-line", ...PINNED }, [], "draw"],
  ["text that was no question", DISTURBED, [], "draw"],
  ["a question", DISTURBED, ["isAwaitingAnswer"], "wait for an answer"],
  ["a question above pinned bars", { ...DISTURBED, ...PINNED }, ["isAwaitingAnswer"], "draw"],
  [
    "a question while the job moves",
    { ...DISTURBED, hasProgress: true },
    ["isAwaitingAnswer"],
    "draw below a question",
  ],
]) {
  test(`${name}: ${decision}`, () => {
    const now = { hasBars: true, cursor: "line start", seesWrites: true, ...situation };
    const probe = Object.fromEntries(QUESTIONS.map((question) => [question, () => yes.includes(question)]));
    assert.equal(decideFrame({ ...now, screen: now }, { ...probe, seesWrites: now.seesWrites }, true), decision);
  });
}

test("the library doesn't look for questions, and a screen that can't be probed is simply drawn on", () => {
  const now = { hasBars: true, screen: DISTURBED };
  const probe = { isForegroundTakingInput: () => false, isScreenTaken: () => false, isAwaitingAnswer: () => true };
  assert.deepEqual([decideFrame(now, probe, false), decideFrame(now, undefined, true)], ["draw", "draw"]);
});

test("the probe for a full screen is told whether bars are pinned, or are about to be", () => {
  const probe = { isForegroundTakingInput: () => false, isScreenTaken: (isPinned) => isPinned };
  const decide = (pins, isPinned) =>
    decideFrame({ hasBars: true, pins, screen: { ...DISTURBED, isPinned } }, probe, false);
  const decisions = [decide(true, false), decide(false, true), decide(false, false)];
  assert.deepEqual(decisions, ["give way to a full screen", "give way to a full screen", "draw"]);
});
