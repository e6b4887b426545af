import { homedir } from "node:os";
import { publicRecord } from "../job-list/entry.js";
import { readJobs } from "../job-list/read.js";
import { jobTable } from "../job-list/table.js";
import { attempt } from "../system/attempt.js";
import { escapeControls, quote } from "../text/escape.js";
import { stderr } from "./process/stderr.js";

/** What `--jobs` prints. An empty `label` stands for every job. */
export function listJobs(label: string, asJson: boolean): string {
  const jobs = readJobs().filter(
    ({ snapshot, name }) => !label || snapshot.desc === escapeControls(label) || name === label,
  );
  if (asJson) return jobs.map(publicRecord).join("");
  if (jobs.length > 0) return jobTable(jobs, { now: new Date(), home: attempt(homedir) ?? "" });
  const none = label ? `no job has the label ${quote(label)}` : "there are no jobs yet";
  stderr.write(`tqdm: ${none}; a job is listed once it has run for 2 s, or has failed\n`);
  return "";
}
