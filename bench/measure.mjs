import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const TQDM = `node ${ROOT}bin/tqdm.js`;
// Extra certificates add a large constant to every start of Node, and unbuffered Python is slower. Both would flatter us.
const { NODE_EXTRA_CA_CERTS: _, PYTHONUNBUFFERED: __, ...env } = process.env;

// The benchmarks are no jobs of the user's.
env.TQDM_HISTORY = "false";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function run(script, cwd = ROOT) {
  // With a socket on stdin, bash may read ~/.bashrc, whose time would count on both sides.
  const { status, stdout, stderr } = spawnSync("bash", ["--norc", "-o", "pipefail", "-c", script], {
    cwd,
    env,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${script} failed: ${stderr}`);
  return stdout;
}

/** Median seconds of each script. They take turns, so that a busy moment hits them alike. */
export function race(scripts, { rounds = 3, cwd } = {}) {
  const times = scripts.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, script] of scripts.entries()) {
      const start = performance.now();
      run(script, cwd);
      times[index].push((performance.now() - start) / 1000);
    }
  }
  return times.map(median);
}

export function printTable(head, rows) {
  console.log(`\n${[head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}`);
}
