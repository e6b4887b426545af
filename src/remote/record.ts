// Everything that another process sends is checked here, and what comes out is safe to draw.
import { type Frame, type Look, PINNINGS } from "../display/display.js";
import { CURSORS } from "../display/terminal/cursor.js";
import type { SharedState } from "../display/terminal/peers.js";
import type { ScreenState } from "../display/terminal/screen.js";
import { ALIGNED_PARTS } from "../format/aligned.js";
import { knownTotal } from "../format/fields.js";
import { encodeRecord, LONGEST_TEXT, RECORD_VERSION } from "../format/record.js";
import { MAX_WIDTH } from "../format/spec.js";
import { BYTE_UNITS, FINAL_STATUSES, type Segment, type Snapshot, type Status } from "../progress/snapshot.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { escapeControls } from "../text/escape.js";

type Tests<Shape> = { [Key in keyof Shape]?: (value: unknown) => boolean };

const STATUSES: readonly unknown[] = ["running", ...FINAL_STATUSES];
const NUMBERS = ["total", "initial", "unitDivisor", "elapsed", "rate", "remaining"] as const;
const TEXTS = ["desc", "unit", "postfix"] as const;

const isText = (value: unknown): boolean => typeof value === "string" && value.length <= MAX_WIDTH;
const isFlag = (value: unknown): boolean => typeof value === "boolean";
const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;
const isCells = (value: unknown): boolean => Number.isInteger(value) && Math.abs(value as number) <= MAX_WIDTH;
const isSize = (value: unknown): boolean => isCells(value) && (value as number) >= 0;

const LOOK: Tests<Look> = {
  ncols: isSize,
  nrows: (value) => isCells(value) && (value as number) > 0,
  position: isCells,
  ascii: (value) => isFlag(value) || isText(value),
  barFormat: isText,
  colour: isText,
  leave: (value) => isFlag(value) || value === null,
  logInterval: Number.isFinite,
  monochrome: isFlag,
  hidesCount: isFlag,
  rank: Number.isFinite,
  isCleared: isFlag,
  pinning: (value) => PINNINGS.some((pinning) => pinning === value),
  parent: isText,
  replaces: isText,
  endedAs: (value) => FINAL_STATUSES.some((status) => status === value),
};

/** The parts of a snapshot that a plain record flattens or leaves out. */
const DETAILS: Tests<Snapshot> = {
  desc: isText,
  postfix: (value) => isText(value) || isObject(value),
  fields: isObject,
  segments: (value) => Array.isArray(value) && value.every(isSegment),
  exact: (value) => isText(value) && /^-?\d{1,308}(?:\.0)?$/.test(value as string),
};

export function parseJson(text: string): unknown {
  return attempt(() => JSON.parse(text));
}

/** The snapshot in a parsed record from anyone at all. undefined if it is malformed, or of another version. */
export function decodeRecord(parsed: unknown): Snapshot | undefined {
  const record: Record<string, unknown> = Object(parsed);
  const { id, n, unitScale } = record;
  const status = record.status ?? "running";
  const hasId = typeof id === "string" || typeof id === "number";
  if (record.tqdm !== RECORD_VERSION || !hasId || !Number.isFinite(n) || !STATUSES.includes(status)) return undefined;
  for (const key of NUMBERS) if (!Number.isFinite(record[key] ?? 0)) return undefined;
  for (const key of TEXTS) if (typeof (record[key] ?? "") !== "string") return undefined;
  const { total, initial, unitDivisor, elapsed, rate, remaining } = record as Record<
    (typeof NUMBERS)[number],
    number | null | undefined
  >;
  const byteUnits = BYTE_UNITS.find((name) => name === record.byteUnits);
  return {
    id: textOf(String(id)),
    desc: textOf(record.desc ?? ""),
    n: n as number,
    total: knownTotal(total),
    ...(typeof record.guess === "number" && knownTotal(record.guess) ? { guess: record.guess } : {}),
    ...figureOf(record),
    initial: initial ?? 0,
    unit: textOf(record.unit ?? "it"),
    unitScale: typeof unitScale === "number" && unitScale > 0 && unitScale < 1e30 ? unitScale : unitScale === true,
    unitDivisor: unitDivisor && unitDivisor > 0 ? unitDivisor : 1000,
    ...(byteUnits ? { byteUnits } : {}),
    elapsed: Math.max(0, elapsed ?? 0),
    rate: rate ?? null,
    remaining: knownTotal(remaining),
    status: status as Status,
    postfix: textOf(record.postfix ?? ""),
    isSum: record.sum === true || undefined,
  };
}

function figureOf({ fraction, basis }: Record<string, unknown>): Pick<Snapshot, "fraction" | "basis"> {
  if (fraction === undefined) return {};
  const isKnown = typeof fraction === "number" && fraction >= 0 && fraction <= 1;
  return { fraction: isKnown ? fraction : null, basis: isKnown && typeof basis === "string" ? textOf(basis) : null };
}

/** A record that also carries all that its bar needs to look the same in another of this user's processes. */
export function encodeFrame({ snapshot, look }: Frame): string {
  const { desc, postfix, fields, segments, exact } = snapshot;
  const details = { desc, postfix: postfix instanceof Map ? undefined : postfix, fields, segments, exact };
  // A postfix or a field may be more than JSON can hold.
  const own = attempt(() => JSON.stringify({ look, snapshot: details })) ?? JSON.stringify({ look });
  return `${encodeRecord(snapshot).slice(0, -2)},"own":${own}}\n`;
}

/** Parts of the look or the details that aren't what they should be are left out. */
export function decodeFrame(parsed: unknown): Frame | undefined {
  const snapshot = decodeRecord(parsed);
  const own = Object(Object(parsed).own);
  return snapshot && { snapshot: { ...snapshot, ...passing(own.snapshot, DETAILS) }, look: passing(own.look, LOOK) };
}

/** What the last holder of a terminal's lock leaves for the next. */
export interface TerminalState extends SharedState {
  /** The spool writers that draw on the terminal. The last to hold the lock comes first. */
  members: string[];
  /** Those whose bars are suspended. The one that suspended them comes first. */
  suspended: string[];
  /** By the system clock. */
  releasedAt: number;
}

const areMembers = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => isText(name) && /^[1-9]\d*-\d+-\w+$/.test(name));

const SCREEN: Required<Tests<ScreenState>> = {
  columns: isSize,
  height: isSize,
  rows: (value) =>
    Array.isArray(value) && isSize(value.length) && value.every((row) => row === null || typeof row === "string"),
  isPinned: isFlag,
  cursor: (value) => CURSORS.some((cursor) => cursor === value),
  hasCompany: isFlag,
  isDisturbed: isFlag,
};

const TERMINAL_STATE: Required<Tests<TerminalState>> = {
  screen: (value) => passingAll(value, SCREEN) !== undefined,
  alignment: (value) => value === undefined || ALIGNED_PARTS.every((part) => Number.isSafeInteger(Object(value)[part])),
  // A time far ahead would keep everyone's bars away.
  clearUntil: (value) => typeof value === "number" && value < systemClock() + 1,
  members: areMembers,
  suspended: areMembers,
  releasedAt: Number.isFinite,
};

export function decodeTerminalState(parsed: unknown): TerminalState | undefined {
  return passingAll(parsed, TERMINAL_STATE);
}

function passingAll<Shape>(parsed: unknown, tests: Required<Tests<Shape>>): Shape | undefined {
  const kept = passing<Shape>(parsed, tests);
  return Object.keys(kept).length === Object.keys(tests).length ? (kept as Shape) : undefined;
}

function passing<Shape>(parsed: unknown, tests: Tests<Shape>): Partial<Shape> {
  const entries = Object.entries<((value: unknown) => boolean) | undefined>(tests);
  const kept = entries.filter(([key, test]) => test?.(Object(parsed)[key]));
  return Object.fromEntries(kept.map(([key]) => [key, Object(parsed)[key]])) as Partial<Shape>;
}

function isSegment(value: unknown): boolean {
  const { name, count, colour = "", glyph = "" }: Partial<Segment> = Object(value);
  return [name, colour, glyph].every(isText) && Number.isFinite(count);
}

function textOf(text: unknown): string {
  return /^[ -~]{0,200}$/.test(text as string)
    ? (text as string)
    : escapeControls((text as string).slice(0, LONGEST_TEXT));
}
