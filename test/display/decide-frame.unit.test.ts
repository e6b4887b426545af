import assert from "node:assert/strict";
import { test } from "node:test";
import { decideFrame } from "../../src/display/terminal/decide-frame.js";

const CALM = { hasBars: true, cursor: "line start" };
const QUESTIONS = ["isForegroundTakingInput", "isScreenTaken", "isAwaitingAnswer"];

for (const [name, situation, yes, decision] of [
  ["a calm terminal", {}, [], "draw"],
  ["nothing to show", { hasBars: false, mayHaveCompany: true }, QUESTIONS, "draw"],
  ["someone types at the prompt", { mayHaveCompany: true }, ["isForegroundTakingInput"], "give way"],
  ["a pager", { mayHaveCompany: true }, ["isScreenTaken"], "give way"],
  ["a last line beside a pager", { mayHaveCompany: true, hasLastLines: true }, ["isScreenTaken"], "give way"],
  ["nobody else has written", {}, QUESTIONS, "draw"],
  ["a flood of lines", { isFlooded: true }, [], "last lines only"],
  ["a flood above pinned bars", { isFlooded: true, isPinned: true }, [], "draw"],
  ["a full stderr", { isBacklogged: true }, [], "wait"],
  ["a last line on a full stderr", { isBacklogged: true, hasLastLines: true }, [], "draw"],
  ["half a line of the program's", { cursor: "mid-line" }, [], "wait"],
  ["half a line above pinned bars", { cursor: "mid-line", isPinned: true }, [], "draw"],
  ["another program is writing", { isAmidOthersText: true }, [], "wait"],
  ["text that was no question", { mayBeAsked: true }, [], "draw"],
  ["a question", { mayBeAsked: true }, ["isAwaitingAnswer"], "wait for answer"],
  [
    "the echo is merely off",
    { mayBeAsked: true, hasMovedSinceAsked: true },
    ["isAwaitingAnswer"],
    "draw past question",
  ],
]) {
  test(`${name}: ${decision}`, () => {
    const probe = Object.fromEntries(QUESTIONS.map((question) => [question, () => yes.includes(question)]));
    assert.equal(decideFrame({ ...CALM, ...situation }, probe), decision);
  });
}
