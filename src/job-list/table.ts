// The list of jobs as a table for people. Nothing here touches the system.
import { hasShare, meterFields, wholePercentOf } from "../format/fields.js";
import { formatDuration, twoDigits } from "../format/quantities.js";
import type { Snapshot } from "../progress/snapshot.js";
import { escapeControls } from "../text/escape.js";
import { cutToWidth, textWidth } from "../text/width.js";
import type { JobEntry } from "./entry.js";

const HEADINGS = ["STARTED", "JOB", "STATE", "TIME", "USUAL", "AMOUNT", "FOLDER"];
const NUMBERS = ["TIME", "USUAL", "AMOUNT"];
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const DAY_MS = 24 * 60 * 60 * 1000;
/** One long label would otherwise widen every row. */
const WIDEST_LABEL = 40;

export function jobTable(entries: readonly JobEntry[], { now, home }: { now: Date; home: string }): string {
  const rows = entries.map((entry) => [
    startText(new Date(entry.startedAt), now),
    labelText(entry.snapshot.desc),
    escapeControls(stateText(entry)),
    durationText(entry.snapshot.elapsed),
    entry.usualSeconds ? durationText(entry.usualSeconds) : "",
    amountText(entry.snapshot),
    escapeControls(folderText(entry.folder, home)),
  ]);
  const table = [HEADINGS, ...rows];
  const widths = HEADINGS.map((_, column) => Math.max(...table.map((row) => textWidth(row[column] ?? ""))));
  const aligned = (cell: string, column: number): string => {
    if (column === HEADINGS.length - 1) return cell;
    const padding = " ".repeat((widths[column] ?? 0) - textWidth(cell));
    return NUMBERS.includes(HEADINGS[column] ?? "") ? padding + cell : cell + padding;
  };
  return table.map((row) => `${row.map(aligned).join("  ").trimEnd()}\n`).join("");
}

/** Such as `62%, 4:10 left`, `done` or `failed (exit 1)`. */
export function stateText({ snapshot, reason, exit }: Pick<JobEntry, "snapshot" | "reason" | "exit">): string {
  const { status, remaining } = snapshot;
  if (status === "done") return status;
  if (status !== "running") return reason || exit ? `${status} (${reason || `exit ${exit}`})` : status;
  if (!hasShare(snapshot)) return status;
  const percent = `${wholePercentOf(snapshot)}%`;
  return remaining === null ? percent : `${percent}, ${durationText(remaining)} left`;
}

export function durationText(seconds: number): string {
  return formatDuration(seconds).replace(/^0(?=\d:)/, "");
}

/** Today has only the time, the last week has the weekday too, and what is older has its date. */
function startText(start: Date, now: Date): string {
  const midnightOf = (date: Date): number => new Date(date).setHours(0, 0, 0, 0);
  const time = `${twoDigits(start.getHours())}:${twoDigits(start.getMinutes())}`;
  const daysAgo = Math.round((midnightOf(now) - midnightOf(start)) / DAY_MS);
  if (daysAgo === 0) return time;
  if (daysAgo > 0 && daysAgo < WEEKDAYS.length) return `${WEEKDAYS[start.getDay()]} ${time}`;
  return `${start.getFullYear()}-${twoDigits(start.getMonth() + 1)}-${twoDigits(start.getDate())} ${time}`;
}

function labelText(desc: string): string {
  return textWidth(desc) > WIDEST_LABEL ? `${cutToWidth(desc, WIDEST_LABEL - 3)}...` : desc || "-";
}

/** The row of a command that counts nothing has seconds as its unit. */
function amountText(snapshot: Snapshot): string {
  if (snapshot.unit === "s") return "";
  const { n_fmt, unit } = meterFields(snapshot);
  return `${snapshot.n === 0 ? 0 : n_fmt}${unit}`;
}

function folderText(folder: string, home: string): string {
  return home.length > 1 && `${folder}/`.startsWith(`${home}/`) ? `~${folder.slice(home.length)}` : folder;
}
