import { closeSync, fdatasync, fstatSync, open } from "node:fs";
import { promisify } from "node:util";
import type { Bar } from "../../../api/bar/bar.js";
import type { Settings } from "../../../options/table.js";
import { CopyError } from "../../../pipe/copy/io.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import type { FinalStatus } from "../../../progress/snapshot.js";
import { isSameFile } from "../../../system/file-identity.js";
import { rawPath } from "../../../system/raw-path.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import { beforeExit, type Outcome, unlessSignalled } from "../../process/exit.js";
import { handleSignals } from "../../process/signals.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { openTarget, outputPathOf, type Target } from "./output.js";
import { awaitReader } from "./slow-reader.js";

/** EOF is how Windows can report a broken pipe. */
const READER_LEFT = ["EPIPE", "ECONNRESET", "EOF"];

/** The meter's side of a copy. */
export interface CopyMeter {
  /** Makes the pump that counts for it. */
  pump(target: Target): Pump;
  /** How many bytes there will be, if that is known. */
  bytesToWrite?(): Promise<number | undefined>;
  /** Called once signals are handled, before the first read. */
  open(): void;
  bars(): Bar[];
  /** Called after the last input. */
  finish(isWhole: boolean): Promise<unknown> | undefined;
  close(status: FinalStatus): void;
}

/** Copies the inputs to the output under a meter, which is closed however that ends. */
export async function runCopy(
  inputs: readonly string[],
  settings: Settings,
  ui: StderrUi,
  meter: CopyMeter,
): Promise<Outcome> {
  const target = await openTarget(inputs, settings, ui, async () => meter.bytesToWrite?.());
  const { tee, file, sparse } = target;
  const pump = meter.pump(target);
  // However the copy ends, the file is as long as the count says.
  if (sparse) beforeExit(() => sparse.finish());
  handleSignals(ui, { bars: () => meter.bars(), stop: () => pump.stop(), cancel: () => meter.close("cancelled") });
  meter.open();
  try {
    let isWhole = await copyInputs(inputs, pump, ui, settings, () => file?.begin());
    const isTaken = !ui.isOnTerminal || (await awaitReader(pump, () => Boolean(ui.output.neighbours?.isPrompting)));
    if (isTaken) {
      await pump.end();
      await meter.finish(isWhole);
    }
    await sparse?.finish();
    if (sparse && settings.sync && target.fd !== null) await syncAll(target.fd);
    file?.close();
    if (tee && !(await tee.finish())) isWhole = false;
    await unlessSignalled();
    meter.close(!isWhole ? "failed" : isTaken ? "done" : "cancelled");
    return isWhole ? 0 : 1;
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    const hasReaderLeft = READER_LEFT.includes(error.code);
    meter.close(hasReaderLeft ? "cancelled" : "failed");
    if (hasReaderLeft) return "SIGPIPE";
    ui.log("ERROR", `can't write the output: ${describeError(error)}`);
    return 1;
  }
}

/** Joins the inputs like cat: one that fails is named, and the rest go on. Returns whether all were whole. */
async function copyInputs(
  inputs: readonly string[],
  pump: Pump,
  ui: StderrUi,
  settings: Settings,
  onOpen: () => void,
): Promise<boolean> {
  let isWhole = true;
  for (const [index, input] of inputs.entries()) {
    if (index > 0 && pump.hasReachedStop) break;
    let fd = 0;
    try {
      // Not openSync: opening a named pipe waits for its writer.
      if (input !== "-") fd = await promisify(open)(rawPath(input), "r");
      if (isAlsoOutput(fd, settings)) throw new Error("it is also the output; write to another file");
      if (!fstatSync(fd).isDirectory()) onOpen();
      await pump.copy(fd);
    } catch (error) {
      if (error instanceof CopyError && error.side === "output") throw error;
      const cause =
        input.includes("\ufffd") && process.platform !== "linux"
          ? "Node can't name a file that isn't UTF-8; write tqdm < FILE"
          : describeError(error);
      ui.log("ERROR", `can't read ${input === "-" ? "the input" : quote(input, 200)}: ${cause}`);
      isWhole = false;
    } finally {
      if (fd !== 0) closeSync(fd);
    }
  }
  return isWhole;
}

function syncAll(fd: number): Promise<void> {
  return promisify(fdatasync)(fd).catch(({ code }) => Promise.reject(new CopyError("output", code)));
}

/** Copying such a file would never end. */
export function isAlsoOutput(fd: number, settings: Settings): boolean {
  return (
    fstatSync(fd).isFile() &&
    Boolean((!settings.null && !outputPathOf(settings) && isSameFile(fd, 1)) || (settings.tee && isSameFile(fd, 2)))
  );
}
