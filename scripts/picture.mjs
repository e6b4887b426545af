// Runs a real backup on a pseudo-terminal, and draws its screen in mid-run as docs/meter.svg. Needs `script` and gzip.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import xterm from "@xterm/headless";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [COLUMNS, CELL, ROW] = [92, 8.4, 22];
const COMMAND = [
  "tar -cf - node_modules | tqdm --bytes --total @node_modules --desc read --colour green |",
  "  gzip | tqdm --bytes --desc compressed | sha256sum",
];

const terminal = new xterm.Terminal({ cols: COLUMNS, rows: 8, allowProposedApi: true });
const script = `stty cols ${COLUMNS} rows 8; ${COMMAND.join("\n").replaceAll("tqdm", "node bin/tqdm.js")}`;
const run = spawn("script", ["-qec", script, "/dev/null"], { env: { ...process.env, TERM: "xterm", LANG: "C.UTF-8" } });
let bars;
run.stdout.on("data", (bytes) =>
  terminal.write(bytes, () => {
    const rows = [0, 1].map((row) => terminal.buffer.active.getLine(row).translateToString(true));
    if (!bars && /^read: +[6-9]\d%/.test(rows[0])) bars = rows;
  }),
);
run.on("close", () => {
  if (!bars) throw new Error("the run never showed a bar past 60%");
  const rows = [`$ ${COMMAND[0]}`, `  ${COMMAND[1]}`, ...bars];
  const [width, height] = [COLUMNS * CELL + 32, rows.length * ROW + 24];
  writeFileSync(
    "docs/meter.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="14" fill="#e6edf3">
<rect width="100%" height="100%" rx="8" fill="#161b22"/>\n${rows.map(drawRow).join("\n")}\n</svg>\n`,
  );
});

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
    return `<rect x="${x}" y="${y - 13}" width="${(cells * CELL).toFixed(1)}" height="17" fill="#3fb950"/>`;
  }).join("");
}
