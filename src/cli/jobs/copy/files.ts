import { closeSync, open } from "node:fs";
import { promisify } from "node:util";
import { CopyError } from "../../../pipe/copy/io.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import { isAtEndOfDisk } from "../../../system/disk-size.js";
import { isEndless } from "../../../system/file-kind.js";
import { rawPath } from "../../../system/raw-path.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob, Input } from "../plan.js";
import { isAlsoOutput } from "./total.js";

/** Joins the inputs like cat: one that fails is named, and the rest go on. Returns whether all were read. */
export async function copyFiles(job: CopyJob, pump: Pump, ui: StderrUi): Promise<boolean> {
  let isWhole = true;
  for (const [index, input] of job.inputs.entries()) {
    if (index > 0 && pump.hasReachedStop) break;
    const problem = await copyInput(input, index === job.inputs.length - 1, job, pump);
    if (problem === undefined) continue;
    ui.log("ERROR", `can't read ${typeof input === "string" ? quote(input, 200) : "the input"}: ${problem}`);
    isWhole = false;
  }
  if (job.errorIfEmpty && pump.isEmpty) throw new Error(job.errorIfEmpty);
  return isWhole;
}

/** Returns why the input couldn't be read. Any other failure is thrown. */
async function copyInput(input: Input, isLast: boolean, job: CopyJob, pump: Pump): Promise<string | undefined> {
  if (isAlsoOutput(input, job.settings)) return "it is also the output; write to another file";
  let fd: number;
  try {
    // Not openSync: opening a named pipe waits for its writer.
    fd = typeof input === "number" ? input : await promisify(open)(rawPath(input), "r");
  } catch (error) {
    const hasLostBytes = String(input).includes("\ufffd") && process.platform !== "linux";
    return hasLostBytes ? "Node can't name a file that isn't UTF-8; write tqdm < FILE" : describeError(error);
  }
  try {
    await (isLast ? pump.copyLast(fd) : pump.copy(fd));
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    if (error.side === "input") return describeError(error);
    if (error.code !== "ENOSPC" || !isEndless(fd) || !hasFilledDisk(job, pump)) throw error;
  } finally {
    if (fd !== input) closeSync(fd);
  }
  return undefined;
}

/** An endless input has done its work at a disk's end, unless more was asked for. */
function hasFilledDisk({ settings }: CopyJob, pump: Pump): boolean {
  const wanted = settings.stopAt ?? (typeof settings.total === "number" ? settings.total : 0);
  return isAtEndOfDisk(pump.destination.fd ?? 1) && pump.tally.read().n >= wanted;
}
