import type { Settings } from "../../../options/table.js";
import type { Destination, Write } from "../../../pipe/copy/loop.js";
import { writerFor } from "../../../pipe/copy/pump.js";
import type { SparseWriter } from "../../../pipe/sinks/sparse.js";
import { isSameFile } from "../../../system/file-identity.js";
import { sharesTerminal } from "../../../system/terminal.js";
import { isSignalled } from "../../process/exit.js";
import { whileStderrMoves } from "../../process/stderr.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { OutputFile } from "./output-file.js";
import { Tee } from "./tee.js";

export interface Target {
  /** Where the data ends up. null if it is discarded. */
  fd: number | null;
  /** The way there: the bare descriptor, unless the data needs more than plain writes. */
  output: Destination;
  tee?: Tee;
  file?: OutputFile;
  sparse?: SparseWriter;
}

/** Opens where the data goes. Throws an Error that is worded for the user. */
export async function openTarget(
  inputs: readonly string[],
  settings: Settings,
  ui: StderrUi,
  bytesToWrite: () => Promise<number | undefined>,
): Promise<Target> {
  const path = outputPathOf(settings);
  const file = path ? await (await import("./output-file.js")).OutputFile.open(path, inputs, bytesToWrite) : undefined;
  const fd = path ? (file?.fd ?? null) : settings.null ? null : 1;
  const isBesideMeter = fd !== null && ui.name !== "none" && (sharesTerminal(fd) || isSameFile(fd, 2));
  const wantsHoles = settings.sparse && fd !== null && !isBesideMeter;
  const sparse = wantsHoles ? (await import("../../../pipe/sinks/sparse.js")).SparseWriter.open(fd) : undefined;
  const output = isBesideMeter ? besideMeter(fd, ui) : (sparse?.write ?? fd);
  // On one terminal, a second copy would only double the text.
  const tee = settings.tee && !(fd !== null && sharesTerminal(fd)) ? new Tee(ui, fd === null) : undefined;
  return { fd, output, tee, file, sparse };
}

/** undefined for stdout. */
export function outputPathOf({ output }: Settings): string | undefined {
  return output && output !== "-" ? output : undefined;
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
