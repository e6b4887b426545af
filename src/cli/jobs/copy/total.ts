import { statSync } from "node:fs";
import { UsageError } from "../../../options/read.js";
import type { Settings } from "../../../options/table.js";
import { inBackground } from "../../../pipe/totals/background.js";
import { type Extent, extentOf, withOpen } from "../../../pipe/totals/extent.js";
import { rawPath } from "../../../system/raw-path.js";
import { quote } from "../../../text/escape.js";
import { delimiterOf } from "../../arguments/settings.js";
import { describeError } from "../../process/errors.js";
import { outputPathOf } from "./output.js";
import { isAlsoOutput } from "./run.js";

/** A copy that ends within this time needs no second thread to count for it. */
const QUICK_COPY_MS = 50;
/** How long the last frame waits for the total of another file or directory. */
const LAST_WAIT_MS = 2000;
/** How long a copy to a device waits for the total of a directory before it begins. */
const LONGEST_MEASURING_MS = 60_000;

export interface Total {
  now: number | null;
  /** Set while it is being worked out. */
  later?: Promise<number | undefined>;
  /** The total for the last frame, once `n` is counted. Files may grow, and those in /proc lie. */
  atEnd?(n: number): Promise<number | undefined>;
}

/** The total that was given, or that can be found. Throws a UsageError for a bad `@PATH`. */
export async function findTotal(settings: Settings, inputs: readonly string[]): Promise<Total> {
  const { total, stopAt, bytes, regex } = settings;
  if (typeof total === "string") return totalOfPath(total, settings);
  if (total !== undefined) return { now: total };
  const found = totalOfInputs(settings, inputs);
  const initial = settings.initial ?? 0;
  if (typeof stopAt === "number") return { now: Math.min(initial + stopAt, found.now ?? Infinity), atEnd: found.atEnd };
  // An earlier run's count says more than the room that there is for it.
  const path = found.now === null && bytes && !regex && !settings.remember && outputPathOf(settings);
  const size = path ? (await import("./output-file.js")).deviceSizeOf(path) : undefined;
  return size ? { now: initial + size } : found;
}

/** The size of the data, if the total or the inputs tell it. Waits for a total that is being worked out. */
export async function bytesToWrite(
  settings: Settings,
  inputs: readonly string[],
  total: Total,
): Promise<number | undefined> {
  const { bytes, regex, stopAt, initial } = settings;
  // Where one input can't be measured, the named files that can may still be too large.
  const extents =
    extentsOf(inputs, settings) ??
    inputs.flatMap((input) => (input === "-" ? [] : (extentsOf([input], settings) ?? [])));
  const ofFiles = sizeOf(extents);
  if (!bytes || regex) return typeof stopAt === "number" ? undefined : ofFiles;
  const expected = total.now ?? (await Promise.race([total.later, after(LONGEST_MEASURING_MS, true)])) ?? 0;
  return Math.min(stopAt ?? Infinity, Math.max(ofFiles, expected - (initial ?? 0)));
}

function totalOfInputs(settings: Settings, inputs: readonly string[]): Total {
  const { update, updateTo, regex } = settings;
  const extents = update || updateTo || regex ? undefined : extentsOf(inputs, settings);
  if (!extents) return { now: null };
  const initial = settings.initial ?? 0;
  const atEnd = async (n: number): Promise<number> => n;
  if (settings.bytes) return { now: sizeOf(extents) > 0 ? initial + sizeOf(extents) : null, atEnd };
  // Counting all the lines would read far more than is going to be passed.
  if (typeof settings.stopAt === "number") return { now: null, atEnd };
  // On Windows a read at a given position moves the descriptor for a moment, and the copy would read from there.
  if (process.platform === "win32" && inputs.includes("-")) return { now: null, atEnd };
  const later = after(QUICK_COPY_MS, false)
    .then(() => inBackground({ extents, delimiter: delimiterOf(settings) }))
    .then((records) => records && initial + records);
  return { now: null, later, atEnd };
}

export function totalOfPath(path: string, settings: Settings): Total {
  let later: Promise<number | undefined>;
  try {
    if (statSync(rawPath(path)).isDirectory())
      later = inBackground({ directory: path, wants: settings.bytes ? "bytes" : "entries" });
    else {
      const extent = extentOf(path);
      if (!extent) throw new Error("it must be a file, a block device or a directory");
      if (settings.bytes) return { now: sizeOf([extent]) };
      later = inBackground({ extents: [extent], delimiter: delimiterOf(settings) });
    }
  } catch (error) {
    throw new UsageError(`--total can't measure ${quote(path, 200)}: ${describeError(error)}`);
  }
  return { now: null, later, atEnd: () => Promise.race([later, after(LAST_WAIT_MS, true)]) };
}

/** undefined if the size of any input can't be known. One that won't be copied adds nothing. */
function extentsOf(inputs: readonly string[], settings: Settings): Extent[] | undefined {
  const extents: Extent[] = [];
  for (const [index, input] of inputs.entries()) {
    if (input === "-" && inputs.indexOf("-") < index) continue;
    try {
      const extent = extentOf(input === "-" ? 0 : input);
      if (!extent) return undefined;
      if (!withOpen(extent.source, (fd) => isAlsoOutput(fd, settings))) extents.push(extent);
    } catch {
      // The copy names the problem when it gets there.
    }
  }
  return extents;
}

function sizeOf(extents: readonly Extent[]): number {
  return extents.reduce((sum, { start, end }) => sum + end - start, 0);
}

function after(ms: number, keepsAlive: boolean): Promise<undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    if (!keepsAlive) timer.unref();
  });
}
