import { isSameFile, sharesTerminal } from "../display/terminal.js";
import type { Settings } from "../options/table.js";
import type { Write } from "../pipe/copy.js";
import { type Destination, writerFor } from "../pipe/pump.js";
import { isSignalled } from "./exit.js";
import type { Stage } from "./stage.js";
import { whileStderrMoves } from "./stderr.js";
import { Tee } from "./tee.js";

/** Where the data goes. `output` is a bare descriptor, unless the data has to take turns with the meter. */
export function destinationFor(settings: Settings, stage: Stage): { output: Destination; tee?: Tee } {
  let output: Destination = settings.null ? null : 1;
  if (output !== null && stage.name !== "none" && (sharesTerminal(1) || isSameFile(1, 2)))
    output = besideMeter(1, stage);
  // On one terminal, a second copy would only double the text.
  if (!settings.tee || (output !== null && sharesTerminal(1))) return { output };
  const tee = new Tee(stage, output === null);
  return { output: tee.after(writerFor(output)), tee };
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
