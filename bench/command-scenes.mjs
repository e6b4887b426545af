import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PRELUDE } from "./command-jobs.mjs";
import { run } from "./measure.mjs";

const BUSY_PROGRAMS = 3;

/** Plays a job three times in a scratch folder: first, again, and again beside busy programs. Returns each result. */
export async function playScenes([once, before, command], play) {
  const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
  const results = [];
  run(PRELUDE + once, cwd);
  for (const busy of [0, 0, BUSY_PROGRAMS]) {
    run(before || ":", cwd);
    const others = Array.from({ length: busy }, () => spawn("sh", ["-c", "while :; do :; done"]));
    try {
      results.push(await play(command, cwd));
    } finally {
      for (const other of others) other.kill();
    }
  }
  rmSync(cwd, { recursive: true });
  return results;
}
