// One job in the list of jobs: a progress record on one line, with what the list needs added.
import type { Frame } from "../display/display.js";
import { encodeRecord, LONGEST_TEXT } from "../format/record.js";
import type { Snapshot } from "../progress/snapshot.js";
import { decodeFrame, decodeRecord, encodeFrame, parseJson } from "../remote/record.js";

const ENTRY_VERSION = 1;

export interface JobEntry {
  /** The bar that stands for the whole job. */
  snapshot: Snapshot;
  /** Both in ms since 1970. */
  startedAt: number;
  writtenAt: number;
  /** As a shell reports it. null while the job runs, and if its tqdm was killed. */
  exit: number | null;
  /** Why it ended as it did, such as `timed out`. */
  reason: string;
  pid: number;
  /** Where that number is valid, and which process had it. */
  host: string;
  startTime: string;
  folder: string;
  /** The name that it gave to --remember. */
  name: string | null;
  usualSeconds: number | null;
  /** Its bars as it draws them, while it runs. */
  frames: Frame[];
}

export function encodeEntry(entry: JobEntry): string {
  const { reason, host, startTime, name, usualSeconds } = entry;
  const frames = entry.frames.map((frame) => parseJson(encodeFrame(frame)));
  const job = { version: ENTRY_VERSION, reason, host, startTime, name, usualSeconds, frames };
  return encodeRecord(entry.snapshot, { ...publicKeys(entry), job });
}

/** The record that `--jobs --display json` prints. */
export function publicRecord(entry: JobEntry): string {
  return encodeRecord(entry.snapshot, publicKeys(entry));
}

/** Only the first line counts. undefined if it is damaged, or of another version. */
export function decodeEntry(text: string): JobEntry | undefined {
  const record: Record<string, unknown> = Object(parseJson(text.split("\n", 1)[0] ?? ""));
  const job: Record<string, unknown> = Object(record.job);
  const snapshot = decodeRecord(record);
  const startedAt = Date.parse(textOf(record.started));
  const writtenAt = Date.parse(textOf(record.time));
  const pid = numberOf(record.pid) ?? 0;
  const hasPid = Number.isInteger(pid) && pid > 0;
  if (!snapshot || job.version !== ENTRY_VERSION || Number.isNaN(startedAt + writtenAt) || !hasPid) return undefined;
  return {
    snapshot,
    startedAt,
    writtenAt,
    exit: numberOf(record.exit),
    reason: textOf(job.reason),
    pid,
    host: textOf(job.host),
    startTime: textOf(job.startTime),
    folder: textOf(record.folder),
    name: textOf(job.name) || null,
    usualSeconds: numberOf(job.usualSeconds),
    frames: Array.isArray(job.frames) ? job.frames.flatMap((frame) => decodeFrame(frame) ?? []) : [],
  };
}

function publicKeys({ writtenAt, startedAt, exit, pid, folder }: JobEntry): Record<string, unknown> {
  return { time: new Date(writtenAt).toISOString(), started: new Date(startedAt).toISOString(), exit, pid, folder };
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value.slice(0, LONGEST_TEXT) : "";
}

function numberOf(value: unknown): number | null {
  return typeof value === "number" && Number.isFinite(value) ? value : null;
}
