import { isSameFile, sharesTerminal } from "../display/terminal.js";
import type { Settings } from "../options/table.js";
import type { Write } from "../pipe/copy.js";
import { type Destination, writerFor } from "../pipe/pump.js";
import { isSignalled } from "./exit.js";
import type { Stage } from "./stage.js";
import { stderr, whileStderrMoves } from "./stderr.js";

const TEE_BACKLOG = 4 * 1024 * 1024;

/** How many seconds --tee waits for a stuck stderr. Under --null the echo is the only copy, and is never given up. */
export function teePatience(settings: Settings): number {
  return settings.null ? Infinity : 5;
}

/** Where the data goes. A bare descriptor, unless the data has to take turns with the meter. */
export function destinationFor(settings: Settings, stage: Stage): Destination {
  let output: Destination = settings.null ? null : 1;
  if (output !== null && stage.name !== "none" && (sharesTerminal(1) || isSameFile(1, 2)))
    output = besideMeter(1, stage);
  // On one terminal, a second copy would only double the text.
  const isDoubled = !settings.null && sharesTerminal(1);
  return settings.tee && !isDoubled ? withTee(writerFor(output), stage, teePatience(settings)) : output;
}

/** Writes to a descriptor that leads where the meter is drawn. */
export function besideMeter(fd: number, stage: Stage): Write {
  const write = writerFor(fd);
  return async (chunk) => {
    if (isSignalled()) await new Promise(() => {});
    stage.surface.hold();
    try {
      await Promise.all([whileStderrMoves(1), stage.surface.cleared()]);
      await write?.(chunk);
    } finally {
      stage.surface.release(chunk);
    }
  };
}

function withTee(write: Write | null, stage: Stage, patience: number): Write {
  let isStuck = false;
  return async (chunk) => {
    await write?.(chunk);
    const hasRoom = (): boolean => !stderr.writableNeedDrain || stderr.backlog < (stderr.isTTY ? 1 : TEE_BACKLOG);
    const wasStuck = isStuck;
    // The copy matters more than its echo: once stderr is stuck, the echo is dropped until there is room again.
    isStuck = !(await whileStderrMoves(isStuck ? 0 : patience, hasRoom));
    if (isStuck && !wasStuck)
      stage.say("WARNING", "stderr is not being read, so --tee leaves out some data; stdout gets all of it");
    if (isStuck || isSignalled()) return;
    stage.surface.hold();
    await stage.surface.cleared();
    stderr.write(chunk);
    stage.surface.release(chunk);
  };
}
