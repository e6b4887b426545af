import { basename } from "node:path";
import { UsageError } from "../../../options/read.js";
import type { Settings } from "../../../options/table.js";
import { setsCount } from "../../../pipe/count/counters.js";
import { inBackground, type Question } from "../../../pipe/totals/background.js";
import { type Extent, extentOf } from "../../../pipe/totals/extent.js";
import { processState } from "../../../runtime/process-state.js";
import { sleep } from "../../../system/clock.js";
import { diskSize } from "../../../system/disk-size.js";
import { isSameData, kindOf } from "../../../system/file-kind.js";
import { inputsFedBy, survey } from "../../../system/survey.js";
import { after } from "../../../system/timers.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import type { CopyJob, Input } from "../plan.js";

/** A copy that ends within this time needs no second thread to count for it. */
const QUICK_COPY_MS = 50;
/** How long the last frame waits for the total of another file or directory. */
const LAST_WAIT_MS = 2000;
/** How long a copy to a device waits for the total of a directory before it begins. */
const LONGEST_MEASURING_MS = 60_000;

export interface Total {
  now: number | null;
  /** True if `now` is only the limit of --stop_at, and the input's real size is unknown. */
  isStop?: boolean;
  /** Set while it is being worked out. */
  later?: Promise<number | undefined>;
  /** The total for the last frame, once `n` is counted. Files may grow, and those in /proc lie. */
  atEnd?(n: number): Promise<number | undefined>;
  /** Another total, if the data's first bytes show that this one measures the wrong thing. */
  revisedBy?(head: Buffer): Total | undefined;
}

/** The total that was given, or that can be found. Throws a UsageError for a bad `@PATH`. */
export function findTotal(job: CopyJob): Total {
  const { total, stopAt, bytes, delim, remember, output } = job.settings;
  if (Array.isArray(total)) return totalOfPaths(total, bytes ? undefined : (delim ?? Buffer.from("\n")));
  if (total !== undefined) return { now: total };
  const initial = job.settings.initial ?? 0;
  const found = totalOfInputs(job, initial);
  if (typeof stopAt === "number") {
    const stop = setsCount(job.counting) ? stopAt : initial + stopAt;
    return { ...found, now: Math.min(stop, found.now ?? Infinity), isStop: found.now === null };
  }
  // An earlier run, or how much of its input a command has read, says more than the room that there is for the data.
  const hasOtherEvidence = Boolean(remember || job.command);
  const size = found.now === null && job.counting.kind === "bytes" && !hasOtherEvidence && output && diskSize(output);
  return size ? { now: initial + size } : found;
}

/** The size of the data, as far as the total or the inputs tell it. Waits for a total that is being worked out. */
export async function bytesToWrite(job: CopyJob, total: Total): Promise<number> {
  const { stopAt, initial } = job.settings;
  // Where one input can't be measured, the others may still be too large.
  const ofFiles = sizeOf(extentsOf(job).filter((extent) => extent !== undefined));
  if (job.counting.kind !== "bytes") return typeof stopAt === "number" ? 0 : ofFiles;
  const expected = total.now ?? (await Promise.race([total.later, sleep(LONGEST_MEASURING_MS)])) ?? 0;
  return Math.min(stopAt ?? Infinity, Math.max(ofFiles, expected - (initial ?? 0)));
}

/**
 * In lines that end at `delimiter`, or without one in bytes. The paths are one tar archive if a folder is among them, or if
 * the data begins as an archive of one of them.
 */
export function totalOfPaths(words: string[], delimiter?: Uint8Array): Total {
  // After an @, the shell leaves a ~ alone.
  const paths = words.map((word) => (kindOf(word) ? word : word.replace(/^~(?=\/|$)/, () => process.env.HOME ?? "~")));
  const extents = paths.filter((path) => kindOf(path) !== "directory").map(extentToMeasure);
  const archive: Question = { members: paths, wants: delimiter ? "entries" : "bytes", since: Date.now() };
  if (extents.length < paths.length) return measured(archive);
  if (delimiter) return measured({ extents, delimiter });
  return { now: sizeOf(extents), revisedBy: (head) => (isArchiveOf(paths, head) ? measured(archive) : undefined) };
}

function measured(question: Question): Total {
  const later = inBackground(question).catch((error) => {
    const where = error.path ? ` ${quote(String(error.path), 200)}` : "";
    processState.warnOnce(`there is no total, since --total can't measure${where}: ${describeError(error)}`);
    return undefined;
  });
  return { now: null, later, atEnd: () => Promise.race([later, sleep(LAST_WAIT_MS)]) };
}

/** A tar header has "ustar" at 257, and its member's name in the first 100 bytes. GNU tar puts a longer name in the next block. */
function isArchiveOf(paths: readonly string[], head: Buffer): boolean {
  const hasLongName = head.toString("latin1", 156, 157) === "L";
  const field = hasLongName ? head.subarray(512) : head.subarray(0, 100);
  const name = basename(field.subarray(0, field.includes(0) ? field.indexOf(0) : undefined).toString());
  return head.toString("latin1", 257, 262) === "ustar" && paths.some((path) => basename(path) === name);
}

function extentToMeasure(path: string): Extent {
  try {
    const extent = extentOf(path);
    if (!extent) throw new Error("it must be a file, a block device or a directory");
    return extent;
  } catch (error) {
    throw new UsageError(`--total can't measure ${quote(path, 200)}: ${describeError(error)}`);
  }
}

/** Copying such a file would never end. */
export function isAlsoOutput(input: Input, settings: Settings): boolean {
  return kindOf(input) === "file" && outputsOf(settings).some((fd) => isSameData(input, fd));
}

/** The same for all inputs, as they were when the job began. */
export function inputsThatAreOutputs({ inputs, settings }: CopyJob): Set<Input> {
  const fed = outputsOf(settings).flatMap((fd) => inputsFedBy(fd, inputs));
  return new Set(fed.filter((input) => isAlsoOutput(input, settings)));
}

function outputsOf({ null: discards, output, tee }: Settings): number[] {
  return [...(discards || output ? [] : [1]), ...(tee ? [2] : [])];
}

function totalOfInputs(job: CopyJob, initial: number): Total {
  const { counting, inputs, settings } = job;
  if (job.command || (counting.kind !== "bytes" && counting.kind !== "lines")) return { now: null };
  const extents = extentsOf(job);
  if (!extents.every((extent) => extent !== undefined)) return { now: null };
  const atEnd = async (n: number): Promise<number> => n;
  if (counting.kind === "bytes") return { now: sizeOf(extents) > 0 ? initial + sizeOf(extents) : null, atEnd };
  // Counting all the lines would read far more than is going to be passed.
  if (typeof settings.stopAt === "number") return { now: null, atEnd };
  // On Windows a read at a given position moves the descriptor for a moment, and the copy would read from there.
  if (process.platform === "win32" && inputs.includes(0)) return { now: null, atEnd };
  const later = new Promise<void>((resolve) => after(QUICK_COPY_MS, resolve))
    .then(() => inBackground({ extents, delimiter: counting.delimiter }))
    .catch(() => undefined)
    .then((lines) => lines && initial + lines);
  return { now: null, later, atEnd };
}

/** One for each input that is going to be copied: undefined if its size can't be known. */
function extentsOf(job: CopyJob): (Extent | undefined)[] {
  const { inputs } = job;
  const outputs = inputsThatAreOutputs(job);
  return inputs.flatMap((input, index) => {
    const isUsedUp = typeof input === "number" && inputs.indexOf(input) < index;
    if (isUsedUp || outputs.has(input)) return [];
    const file = typeof input === "string" ? survey(input) : undefined;
    if (file?.kind === "file" && file.isOwnAndReadable) return { source: input, start: 0, end: file.size };
    try {
      return [extentOf(input)];
    } catch {
      // The copy names the problem when it gets there.
      return [];
    }
  });
}

function sizeOf(extents: readonly Extent[]): number {
  return extents.reduce((sum, { start, end }) => sum + end - start, 0);
}
