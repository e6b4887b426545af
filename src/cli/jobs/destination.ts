import type { Settings } from "../../options/table.js";
import type { Destination, Write } from "../../pipe/copy/loop.js";
import { writerFor } from "../../pipe/copy/pump.js";
import { isSameFile } from "../../system/file-identity.js";
import { sharesTerminal } from "../../system/terminal.js";
import { isSignalled } from "../process/exit.js";
import { whileStderrMoves } from "../process/stderr.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { Tee } from "./tee.js";

/** Where the data goes. `output` is a bare descriptor, unless the data has to take turns with the meter. */
export function destinationFor(settings: Settings, ui: StderrUi): { output: Destination; tee?: Tee } {
  let output: Destination = settings.null ? null : 1;
  if (output !== null && ui.name !== "none" && (sharesTerminal(1) || isSameFile(1, 2))) output = besideMeter(1, ui);
  // On one terminal, a second copy would only double the text.
  if (!settings.tee || (output !== null && sharesTerminal(1))) return { output };
  return { output, tee: new Tee(ui, output === null) };
}

/** Writes to a descriptor that leads where the meter is drawn. */
export function besideMeter(fd: number, ui: StderrUi): Write {
  const write = writerFor(fd);
  return async (chunk) => {
    if (isSignalled()) await new Promise(() => {});
    ui.output.hold();
    try {
      await whileStderrMoves(1);
      await write?.(chunk);
    } finally {
      ui.output.release(chunk);
    }
  };
}
