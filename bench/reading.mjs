// How far the share that --exec shows is from the share of the time, on real commands.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable, ROOT, run, TQDM } from "./measure.mjs";

const COMMANDS = [
  "cp -r tree copy",
  "tar -czf tree.tgz tree",
  "tar -xzf tree.tgz -C empty",
  "rsync -a tree synced",
  "zip -qr tree.zip tree",
  "grep -ric progress tree",
  "gzip -c tree.tar",
  "xz -0 -c tree.tar",
  "zstd -9 -c tree.tar",
  "sha256sum tree.tar tree.tar.2",
  "dd if=tree.tar bs=256 status=none",
  "sort tree.txt",
  "cmp tree.tar tree.tar.2",
  "sh -c 'gzip -1 <tree.tar; gzip -1 <tree.tar.2'",
];

const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
run(`mkdir tree empty; cp -r ${ROOT}node_modules/ tree/packages`, cwd);
run("tar -cf tree.tar tree; cp tree.tar tree.tar.2; tr -d '\\0' <tree.tar >tree.txt", cwd);

/** In percentage points, at 19 moments. Before the bar shows, its share is 0. */
function row(command) {
  const text = run(`${TQDM} --display json --exec -- ${command} 2>&1 >/dev/null`, cwd);
  const records = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const length = records.at(-1).elapsed;
  const errors = Array.from({ length: 19 }, (_, step) => {
    const share = (step + 1) / 20;
    const last = records.findLast(({ guess, elapsed }) => guess && elapsed <= share * length);
    return 100 * Math.abs((last ? Math.min(0.99, last.n / last.guess) : 0) - share);
  });
  const mean = errors.reduce((a, b) => a + b) / errors.length;
  return [`\`${command}\``, `${length.toFixed(0)} s`, mean.toFixed(0), Math.max(...errors).toFixed(0)];
}

printTable(["command", "length", "mean error", "worst"], COMMANDS.map(row));
