import { systemClock } from "../../system/clock.js";
import { decideFrame } from "./decide-frame.js";
import type { Device } from "./device.js";
import { pins } from "./screen.js";
import type { Scene, Stack } from "./stack.js";
import type { Turns } from "./turns.js";

/** Lays the bars out, decides whether they can be drawn now, and draws them. Returns whether it did. Needs a turn. */
export function drawFrame(device: Device, stack: Stack, turns: Turns, expectsQuestions: boolean): boolean {
  const { agreement, peers } = turns;
  const size = device.windowSize();
  const canPin = (): boolean => mayPin(device, stack);
  const isPinned = (): boolean =>
    pins({ height: size.height, hasCompany: device.screen.hasCompany }, stack.asksFor("always"));
  const layOut = (): Scene => stack.scene(size, isPinned(), agreement.alignment, peers);

  stack.takeNews(peers);
  if (stack.asksFor("at once") && !device.screen.hasCompany && canPin()) device.apply({ kind: "company" });
  // Formatting takes long enough for another program's line to arrive, so the terminal is checked for such lines afterwards.
  let scene = layOut();
  device.catchUp(canPin, size);
  const situation = {
    screen: device.screen,
    hasBars: scene.live.length > 0,
    hasLastLines: scene.finished.length > 0,
    hasProgress: scene.hasProgress,
    pins: isPinned(),
    isFlooded: agreement.clearUntil > 0 && systemClock() < agreement.clearUntil,
    isBacklogged: Boolean(device.output.writableNeedDrain),
  };
  const decision = decideFrame(situation, device.watch, expectsQuestions);
  if (decision === "draw below a question" && canPin()) device.apply({ kind: "company" });
  // On a terminal that isn't our own, what the probe has found is the only sign that anyone has written.
  if (decision !== "draw" && decision !== "wait" && decision !== "last lines only")
    device.apply({ kind: "other text", mayPin: false });
  if (scene.isPinned !== isPinned()) scene = layOut();
  agreement.alignment = scene.alignment;

  const draws = decision === "draw" || decision === "draw below a question";
  const hadRegion = device.hasRegion;
  if (draws || decision === "last lines only") {
    const live = draws ? scene.live : [];
    device.apply({ kind: "frame", live, finished: scene.finished, wantsPin: scene.isPinned });
  } else if (decision.startsWith("give way")) device.apply({ kind: "suspend" });
  stack.forgetLastLines(scene.finished.length);
  if (device.screen.hasCompany && (stack.size === 0 || decision === "give way to the foreground"))
    device.apply({ kind: "alone" });
  device.send();
  // That program has drawn its screen inside our scroll region, where it didn't fit.
  if (decision === "give way to a full screen" && hadRegion) device.watch?.askForRepaint();
  return draws;
}

/** A background job must not take rows from whatever runs in the foreground. */
export function mayPin({ watch }: Device, stack: Stack): boolean {
  return watch !== undefined && !stack.asksFor("never") && watch.isInForeground();
}
