// Draws the README's pictures from real runs on a pseudo-terminal. Needs `script`, tar and gzip.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import xterm from "@xterm/headless";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [COLUMNS, CELL, ROW] = [92, 8.4, 22];
const PICTURES = {
  "docs/pipe.svg": "tar -cf - project | tqdm --bytes --total @project | gzip > project.tgz",
  "docs/exec.svg": "tqdm -x tar -czf project.tgz project",
};

const cwd = mkdtempSync(join(tmpdir(), "tqdm-picture-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
symlinkSync(join(ROOT, "bin/tqdm.js"), join(cwd, "tqdm"));
await once(spawn("cp", ["-R", join(ROOT, "node_modules"), "project"], { cwd }), "close");

for (const [path, command] of Object.entries(PICTURES))
  writeFileSync(join(ROOT, path), drawScreen([`$ ${command}`, await meterPastHalf(command)]));

/** Runs the command to its end, and returns the first meter that showed 60% or more. */
async function meterPastHalf(command) {
  const terminal = new xterm.Terminal({ cols: COLUMNS, rows: 8, allowProposedApi: true });
  const env = { PATH: `${cwd}:${process.env.PATH}`, XDG_STATE_HOME: cwd, TERM: "xterm", LANG: "C.UTF-8" };
  const run = spawn("script", ["-qec", `stty cols ${COLUMNS} rows 8; ${command}`, "/dev/null"], { cwd, env });
  let meter;
  for await (const bytes of run.stdout) {
    await new Promise((resolve) => terminal.write(bytes, resolve));
    const screen = terminal.buffer.active;
    const rows = Array.from({ length: screen.length }, (_, row) => screen.getLine(row).translateToString().trimEnd());
    meter ??= rows.find((row) => /[6-9]\d%.*\]$/.test(row));
  }
  if (!meter) throw new Error(`this never showed a bar past 60%: ${command}`);
  return meter;
}

function drawScreen(rows) {
  const [width, height] = [COLUMNS * CELL + 32, rows.length * ROW + 24];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width.toFixed(0)} ${height}" font-family="monospace" font-size="14" fill="#e6edf3">
<rect width="100%" height="100%" rx="8" fill="#161b22"/>\n${rows.map(drawRow).join("\n")}\n</svg>\n`;
}

/** Words are placed by their column, and the bar is a rectangle, so that no font can shift them. */
function drawRow(text, row) {
  const y = 28 + row * ROW;
  return Array.from(text.matchAll(/[█-▏]+|[^ █-▏]+/g), ({ 0: piece, index }) => {
    const x = (16 + index * CELL).toFixed(1);
    if (!/[█-▏]/.test(piece)) {
      const escaped = piece.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
      return `<text x="${x}" y="${y}" textLength="${(piece.length * CELL).toFixed(1)}">${escaped}</text>`;
    }
    const cells = [...piece].reduce((sum, glyph) => sum + (0x2590 - glyph.charCodeAt(0)) / 8, 0);
    return `<rect x="${x}" y="${y - 13}" width="${(cells * CELL).toFixed(1)}" height="17"/>`;
  }).join("");
}
