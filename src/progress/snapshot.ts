export const FINAL_STATUSES = ["done", "failed", "cancelled"] as const;
export type FinalStatus = (typeof FINAL_STATUSES)[number];
export type Status = "running" | FinalStatus;

export const BYTE_UNITS = ["iec", "si", "bits"] as const;
export type ByteUnits = (typeof BYTE_UNITS)[number];

/** The most that work shows while its end is only guessed at. */
export const NEARLY = 0.99;

/** Text to show after the rate, or values to show as `key=value` and to index in a format. */
export type Postfix = string | Readonly<Record<string, unknown>> | readonly unknown[];

/** The items in one state, as a part of the bar. */
export interface Segment {
  name: string;
  count: number;
  colour?: string;
  /** Unset: the bar's own full cell. */
  glyph?: string;
}

/** Seconds that a copy has spent waiting for each side. */
export interface Waits {
  input: number;
  output: number;
}

/** One job at one moment, as plain data. Times are seconds, and null means unknown. */
export interface Snapshot {
  id: string;
  desc: string;
  n: number;
  total: number | null;
  /**
   * Stands in for a missing total: the count of earlier runs, or the size of a command's input. Once the bar is done,
   * it is the bar's own count.
   */
  guess?: number;
  /** On a command's row: how much of the job is done, from 0 to 1, or null if that isn't known. It overrides `n / total`. */
  fraction?: number | null;
  /** What that fraction rests on, in a word or two. */
  basis?: string | null;
  initial: number;
  unit: string;
  unitScale: boolean | number;
  unitDivisor: number;
  /** How to show the unit "B". The numbers here stay bytes. */
  byteUnits?: ByteUnits;
  elapsed: number;
  /** Units a second: smoothed while running, the whole run's mean once closed. */
  rate: number | null;
  remaining: number | null;
  status: Status;
  postfix: Postfix;
  /** The user's own format fields. */
  fields?: Readonly<Record<string, unknown>>;
  segments?: readonly Segment[];
  waits?: Waits;
  /** This bar adds up others. */
  isSum?: boolean;
  /** The digits of `n` where a double can't carry them: `5.0`, or a sum past 2^53. */
  exact?: string;
}
