import type { Display, DisplayName, Output } from "../display/display.js";
import type { EtaName } from "../progress/eta/estimator.js";
import type { ByteUnits, Snapshot } from "../progress/snapshot.js";
import type { Clock } from "../system/clock.js";

/** Python tqdm's options in camelCase, and a few more. Times are seconds. `TQDM_*` variables fill in the rest. */
export interface TqdmOptions {
  /** A label before the meter. */
  desc?: string | null | undefined;
  /** The expected count. Unknown, NaN, infinite or negative: a counter with no bar. */
  total?: number | null | undefined;
  /** The count to start from. */
  initial?: number | null | undefined;
  /** Text or values after the rate. */
  postfix?: string | object | null | undefined;
  /** The name of what is counted. Default: "it". */
  unit?: string | null | undefined;
  /** true shows counts with k, M and G. A number multiplies them. */
  unitScale?: boolean | number | null | undefined;
  /** What k, M and G are powers of. Default: 1000. */
  unitDivisor?: number | null | undefined;
  /** Counts bytes, and shows them as MiB, in powers of 1000, or as bits. Default: as Python does. */
  byteUnits?: ByteUnits | null | undefined;
  /** The layout, as a Python format string. Default: "{l_bar}{bar}{r_bar}". */
  barFormat?: string | null | undefined;
  /** More fields for `barFormat`. A function is called for each frame. */
  fields?: Readonly<Record<string, unknown>> | object | null | undefined;
  /** true for ASCII, or the bar's characters from empty to full. */
  ascii?: boolean | string | null | undefined;
  /** A name such as "green", or "#rrggbb". */
  colour?: string | null | undefined;
  /** The width of the line; 0 leaves out the bar. Default: the terminal's. */
  ncols?: number | null | undefined;
  /** The most rows that bars may take. Default: the terminal's. */
  nrows?: number | null | undefined;
  /** From 0, the mean rate, to 1, the latest rate. Default: 0.3. */
  smoothing?: number | null | undefined;
  /** How to estimate the time remaining. Default: "auto", or "ema" if `smoothing` is set. */
  eta?: EtaName | null | undefined;
  /** Keep the last few runs under this name, and use them for the time remaining and for a missing total. */
  remember?: string | null | undefined;
  /** Show nothing. null: only where the output is no terminal. */
  disable?: boolean | null | undefined;
  /** Keep the last frame. null: only on the top row. Default: true. */
  leave?: boolean | null | undefined;
  /** The row to draw on, from 0. Default: the first free one. */
  position?: number | null | undefined;
  /** Another `Tqdm`, which gets this bar's count and total added to its own, and stays above it. */
  parent?: { snapshot(): Snapshot } | null | undefined;
  /** Children fill this bar's total, instead of adding their own to it. */
  fixedTotal?: boolean | undefined;
  /** Stand for this many units of the parent's total, whatever this bar counts. */
  weight?: number | null | undefined;
  /** Show nothing for this long. */
  delay?: number | null | undefined;
  /** The least time between frames. Default: 0.1. */
  mininterval?: number | null | undefined;
  /** The time between log lines, and the most that `miniters` holds a frame back. Default: 10, or for log lines a given `mininterval`. */
  maxinterval?: number | null | undefined;
  /** The least progress between frames. */
  miniters?: number | null | undefined;
  /** Where to show the bar: a built-in display, your own, or several. Default: "auto". */
  display?: DisplayName | Display | readonly (DisplayName | Display)[] | null | undefined;
  /** What the built-in displays write to. Default: stderr. */
  file?: Output | null | undefined;
  /** Keep the meter in this text file, replaced every second. */
  progressFile?: string | null | undefined;
  /** Keep a self-contained HTML page of the job in this file. */
  report?: string | null | undefined;
  /** Called with each frame's snapshot, and with the last one. */
  onProgress?: ((snapshot: Snapshot) => void) | null | undefined;
  /** false leaves `process.stdout.write` and `process.stderr.write` alone while the bar is on a terminal. */
  captureConsole?: boolean | null | undefined;
  /** Returns the time in seconds. For tests. */
  clock?: Clock | null | undefined;
  /** No effect: resizes are always followed unless `ncols` is given. */
  dynamicNcols?: boolean | null | undefined;
  /** No effect. */
  writeBytes?: boolean | null | undefined;
  /** No effect. */
  lockArgs?: unknown;
}
