import { closeSync, openSync, writeFileSync } from "node:fs";
import { processState } from "../../runtime/process-state.js";
import { escapeControls } from "../../text/escape.js";
import type { Report } from "./task.js";

/** A CSV file with a row for each task. */
export class Timings {
  #fd: number | undefined;

  /** Throws if the file can't be made, which is before any work is done. */
  constructor(path: string) {
    this.#fd = openSync(path, "w");
    this.#write("id,seconds,pid,thread,status,error\r\n");
  }

  add(reports: readonly (Partial<Report> & Pick<Report, "index" | "status">)[]): void {
    const rows = reports.map(({ index, seconds, pid, thread, status, value }) => {
      const error = status === "failed" ? cell(value instanceof Error ? value.message : String(value)) : "";
      return `${[index, seconds?.toFixed(6), pid, thread, status, error].join(",")}\r\n`;
    });
    this.#write(rows.join(""));
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }

  #write(text: string): void {
    try {
      if (this.#fd !== undefined) writeFileSync(this.#fd, text);
    } catch (error) {
      processState.warnOnce(`can't write the timings: ${(error as Error).message}; the job goes on without them`);
    }
  }
}

/** A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first. */
function cell(text: string): string {
  return `"${escapeControls(text)
    .replace(/^\s*[=+\-@]/, "'$&")
    .replaceAll('"', '""')}"`;
}
