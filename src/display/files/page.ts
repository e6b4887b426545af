import { meterFields } from "../../format/fields.js";
import { formatDuration } from "../../format/quantities.js";
import { History, type Point } from "../../progress/history.js";
import type { Snapshot } from "../../progress/snapshot.js";
import type { Display, Frame } from "../display.js";
import { worstEnding } from "../ending.js";
import { barHtml, escapeHtml } from "../html.js";
import type { RecentBars } from "../recent-bars.js";
import { FileDisplay } from "./file-display.js";
import type { MeterFile } from "./meter-file.js";

const MOST_BARS = 50;
/** A rate over a shorter time than this would be noise. */
const SHORTEST_STEP_SECONDS = 0.5;

const STYLE = `:root{color-scheme:light dark}
body{font:16px/1.5 system-ui,sans-serif;max-width:56em;margin:0 auto;padding:1em}
h1{font-size:1.4em;margin:0;overflow-wrap:anywhere}
section{margin:1.2em 0;padding:.8em 1em;border:1px solid #8885;border-radius:.6em}
figure{margin:.8em 0 0}
svg{display:block;width:100%;height:8em;border-bottom:1px solid #888;overflow:visible}
small{display:flex;flex-wrap:wrap;justify-content:space-between;gap:0 1em;opacity:.75;overflow-wrap:anywhere}
table{width:100%;margin-top:.8em;font-variant-numeric:tabular-nums}
th{text-align:left;font-weight:normal}td{text-align:right}meter{width:100%}`;

/** A display that keeps one self-contained page. It reloads itself while the job runs, and stays as its record. */
export function pageDisplay(file: MeterFile): Display {
  let histories = new Map<string, History>();
  return new FileDisplay(file, (board) => {
    const shown = board.bars.slice(0, MOST_BARS);
    histories = new Map(shown.map(({ snapshot }) => [snapshot.id, extended(histories.get(snapshot.id), snapshot)]));
    return page(
      board,
      shown.map((bar) => section(bar, histories.get(bar.snapshot.id)?.points ?? [])),
    );
  });
}

function extended(known: History | undefined, { elapsed, n, initial }: Snapshot): History {
  const lastTime = known?.points.at(-1)?.time ?? 0;
  // Time runs backwards after a reset.
  const history = known && elapsed >= lastTime ? known : new History(initial, { onlyRises: false });
  if (history.points.length > 1 && elapsed - lastTime < SHORTEST_STEP_SECONDS) history.points.pop();
  if (elapsed > 0) history.add(elapsed, n);
  return history;
}

function page({ bars, isIdle }: RecentBars, sections: string[]): string {
  const first = bars[0]?.snapshot;
  const ending = worstEnding(bars.map(({ snapshot }) => snapshot));
  const name = first?.desc ? meterFields(first).desc.slice(0, 200) : "Progress";
  const title = escapeHtml(`${name}: ${isIdle ? ending : "running"}`);
  const more = bars.length > sections.length ? `<p>and ${bars.length - sections.length} more</p>` : "";
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${isIdle ? "" : '<meta http-equiv="refresh" content="2">\n'}<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1><small>As of ${new Date().toISOString().slice(0, 19).replace("T", " ")} UTC</small>
${sections.join("\n")}${more}
</html>
`;
}

function section(shown: Frame, points: Point[]): string {
  return `<section>${barHtml(shown)}${chart(shown.snapshot, points)}${waits(shown.snapshot)}</section>`;
}

/** The rate between each two points, as steps. */
function chart(snapshot: Snapshot, points: Point[]): string {
  const steps = points.slice(1).map(({ time, done }, index) => {
    const before = points[index] as Point;
    return { to: time, rate: Math.max(0, (done - before.done) / (time - before.time)) || 0 };
  });
  const top = Math.max(0, ...steps.map(({ rate }) => rate));
  if (!(top > 0 && top < Infinity)) return "";
  const outline = steps
    .map(({ to, rate }) => `V${(100 - (100 * rate) / top).toFixed(1)}H${((1000 * to) / snapshot.elapsed).toFixed(1)}`)
    .join("");
  const peak = escapeHtml(
    meterFields({ ...snapshot, rate: top })
      .rate_noinv_fmt.trim()
      .slice(0, 100),
  );
  return `<figure><small><span>Rate over time</span><span>peak ${peak}</span></small>
<svg role="img" aria-label="Rate over time" viewBox="0 0 1000 100" preserveAspectRatio="none"><path d="M0 100${outline}V100" fill="#2f81f733" stroke="#2f81f7" stroke-width="2" vector-effect="non-scaling-stroke"/></svg>
<small><span>00:00</span><span>${formatDuration(snapshot.elapsed)}</span></small></figure>`;
}

function waits({ waits, elapsed }: Snapshot): string {
  if (!waits || elapsed <= 0) return "";
  const rows = Object.entries(waits).map(([side, seconds]) => {
    const share = Math.min(1, seconds / elapsed);
    return `<tr><th>Waiting for ${side}<td style="width:35%"><meter value="${share.toFixed(3)}"></meter><td>${formatDuration(seconds)}<td>${Math.round(share * 100)}%`;
  });
  return `<table>${rows.join("")}</table>`;
}
