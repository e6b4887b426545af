// The estimators' errors, calm and cost. It also redraws docs/eta.svg.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Tqdm } from "../dist/index.mjs";
import { errorBesideEma, SITUATIONS } from "../test/helpers/reruns.mjs";
import { error, jitter, readTraces, replay, simulatedTraces } from "../test/helpers/traces.mjs";
import { printTable, ROOT } from "./measure.mjs";

const NAMES = ["auto", "ema", "average", "regression"];
const reference = readTraces(`${ROOT}test/data/eta-traces.jsonl`);
const recorded = readTraces(`${ROOT}test/data/recorded-jobs.jsonl`);
// Not the seed that the estimator's constants were chosen on.
const fresh = simulatedTraces(20, 777);
const inFamily = (name) => reference.filter(({ family }) => family === name);
const row = (label, measure, traces, digits) => [
  label,
  ...NAMES.map((eta) => measure(Tqdm, eta, traces).toFixed(digits)),
];

process.env.XDG_STATE_HOME = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(process.env.XDG_STATE_HOME, { recursive: true }));
const reruns = [["held-out-work"], ["tuning-work", "reference-reruns", "rerun-jobs"]].map((names) =>
  names.flatMap((name) => readTraces(`${ROOT}test/data/${name}.jsonl`)),
);
printTable(
  ["error, as a share of ema's", `${reruns[0].length} held-out jobs`, `${reruns[1].length} jobs tuned on`],
  Object.keys(SITUATIONS).map((name) => [name, ...reruns.map((jobs) => errorBesideEma(Tqdm, jobs, name).toFixed(2))]),
);
const singles = reruns[0].map((job) => errorBesideEma(Tqdm, [job], "remembered"));
printTable(
  ["one held-out job, remembered", "error, as a share of ema's"],
  [
    ["best", Math.min(...singles).toFixed(2)],
    ["worst", Math.max(...singles).toFixed(2)],
  ],
);
printTable(
  ["error", ...NAMES],
  [
    ...[...new Set(reference.map(({ family }) => family))].map((name) => row(name, error, inFamily(name), 3)),
    row("**all 40 reference traces**", error, reference, 3),
    row(`${fresh.length} more simulated traces`, error, fresh, 3),
    row(`${recorded.length} more recorded jobs`, error, recorded, 3),
  ],
);
printTable(
  ["movement", ...NAMES],
  ["steady", "bursty"].map((name) => row(name, (...args) => 100 * jitter(...args), inFamily(name), 2)),
);
printTable(["cost", ...NAMES], [["ms a frame", ...NAMES.map((eta) => frameCost(eta).toFixed(3))]]);
writeFileSync(
  `${ROOT}docs/eta.svg`,
  chart(["bursty", "slowing", "cache-then-disk", "recorded"].map((name) => inFamily(name)[0])),
);

function frameCost(eta, frames = 20_000) {
  let now = 0;
  const bar = new Tqdm({ total: 1e9, eta, display: "none", clock: () => now });
  const start = performance.now();
  for (; now < frames; now++) {
    bar.update(1 + (now % 7));
    bar.snapshot();
  }
  return (performance.now() - start) / frames;
}

/** A panel for each trace: the time remaining, as estimated and in truth. */
function chart(traces) {
  const [width, height] = [200, 150];
  const colours = { truth: "#888", ema: "#e69f00", auto: "#0072b2" };
  const panels = traces.map((trace, index) => {
    const length = trace.points.at(-1)[0];
    const line = (name, points) => {
      const path = points.map(
        ([time, left]) =>
          `${((time / length) * width).toFixed(0)},${(height * (1 - Math.min(1, left / length / 1.5))).toFixed(0)}`,
      );
      return `<polyline points="${path.join(" ")}" fill="none" stroke="${colours[name]}" stroke-width="1.5"/>`;
    };
    const lines = [
      line("truth", [
        [0, length],
        [length, 0],
      ]),
      ...["ema", "auto"].map((eta) => line(eta, replay(Tqdm, eta, trace))),
    ];
    return `<g transform="translate(${10 + index * (width + 15)} 28)"><text y="-8">${trace.family}</text><rect width="${width}" height="${height}" fill="none" stroke="#ccc"/>${lines.join("")}</g>`;
  });
  const legend = Object.entries(colours).map(([name, colour]) => `<tspan fill="${colour}"> ━ ${name}</tspan>`);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 865 210" font-family="sans-serif" font-size="13"><rect width="865" height="210" fill="#fff"/>
${panels.join("\n")}\n<text x="10" y="200">Time remaining (up) over time elapsed (across):${legend.join("")}</text></svg>\n`;
}
