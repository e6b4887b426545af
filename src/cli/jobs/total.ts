import { statSync } from "node:fs";
import { UsageError } from "../../options/read.js";
import type { Settings } from "../../options/table.js";
import { inBackground } from "../../pipe/totals/background.js";
import { type Extent, extentOf, withOpen } from "../../pipe/totals/extent.js";
import { rawPath } from "../../system/raw-path.js";
import { quote } from "../../text/escape.js";
import { delimiterOf } from "../arguments/settings.js";
import { describeError } from "../process/errors.js";
import { isAlsoOutput } from "./copy.js";

/** A copy that ends within this time needs no second thread to count for it. */
const QUICK_COPY_MS = 50;
/** How long the last frame waits for the total of another file or directory. */
const LAST_WAIT_MS = 2000;

export interface Total {
  now: number | null;
  /** Set while it is being worked out. */
  later?: Promise<number | undefined>;
  /** The total for the last frame, once `n` is counted. Files may grow, and those in /proc lie. */
  atEnd?(n: number): Promise<number | undefined>;
}

/** The total that was given, or that can be found. Throws a UsageError for a bad `@PATH`. */
export function findTotal(settings: Settings, inputs: readonly string[]): Total {
  const { total, update, updateTo, regex } = settings;
  if (typeof total === "string") return totalOfPath(total, settings);
  if (total !== undefined || update || updateTo || regex) return { now: total ?? null };
  const extents = extentsOf(inputs, settings);
  if (!extents) return { now: null };
  const initial = settings.initial ?? 0;
  const atEnd = async (n: number): Promise<number> => n;
  if (settings.bytes) return { now: sizeOf(extents) > 0 ? initial + sizeOf(extents) : null, atEnd };
  const later = after(QUICK_COPY_MS, false)
    .then(() => inBackground({ extents, delimiter: delimiterOf(settings) }))
    .then((records) => records && initial + records);
  return { now: null, later, atEnd };
}

function totalOfPath(path: string, settings: Settings): Total {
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
