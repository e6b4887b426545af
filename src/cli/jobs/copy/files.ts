import { closeSync, open } from "node:fs";
import { promisify } from "node:util";
import { CopyError } from "../../../pipe/copy/io.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import { isAtEndOfDisk } from "../../../system/disk-size.js";
import { isEndless } from "../../../system/file-kind.js";
import { rawPath } from "../../../system/raw-path.js";
import { survey } from "../../../system/survey.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob, Input } from "../plan.js";
import { inputsThatAreOutputs, isAlsoOutput } from "./total.js";

/** From this many inputs on, the worker's start costs less than opening each file from the main thread. */
const MANY_FILES = 200;

/** Joins the inputs like cat: one that fails is named, and the rest go on. Returns whether all were read. */
export async function copyFiles(job: CopyJob, pump: Pump, ui: StderrUi): Promise<boolean> {
  const { inputs } = job;
  let isWhole = true;
  const report = (input: Input, problem: string): void => {
    ui.log("ERROR", `can't read ${typeof input === "string" ? quote(input, 200) : "the input"}: ${problem}`);
    isWhole = false;
  };
  if (inputs.length >= MANY_FILES) pump.expectManyFiles();
  const outputs = inputsThatAreOutputs(job);
  const isPlainFile = (input: Input | undefined): input is string =>
    typeof input === "string" && survey(input)?.kind === "file" && !outputs.has(input);
  for (let index = 0; index < inputs.length && !(index > 0 && pump.hasReachedStop); ) {
    const paths: string[] = [];
    for (let input = inputs[index]; pump.joinsFiles && isPlainFile(input); input = inputs[++index]) paths.push(input);
    if (paths.length > 0) {
      for (const { path, code } of await pump.copyInWorker(paths)) report(path, describeError(code));
      continue;
    }
    const input = inputs[index++] as Input;
    const problem = await copyInput(input, index === inputs.length, job, pump);
    if (problem !== undefined) report(input, problem);
  }
  if (job.errorIfEmpty && pump.tally.bytes === 0) throw new Error(job.errorIfEmpty);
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
