import { fractionOf, hasShare, shownTotal, wholePercentOf } from "../format/fields.js";
import { showsFailure } from "../format/meter.js";
import { postfixText } from "../format/postfix.js";
import { colourCode } from "../text/colour.js";
import type { Frame } from "./display.js";
import { endingOf } from "./ending.js";
import { plainRow } from "./row.js";

const STATUS_COLOURS = { running: "#2f81f7", done: "#2da44e", failed: "#e5534b", cancelled: "#d29922" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One bar, with its styles inline. The text around it is its format's, and the status is in words as well as colour. */
export function barHtml({ snapshot, look }: Frame): string {
  const { n, status, segments } = snapshot;
  const total = shownTotal(snapshot);
  const line = plainRow(
    { ...snapshot, segments: undefined, postfix: segments ? postfixText(snapshot) : snapshot.postfix },
    { ...look, ncols: null, ascii: "██" },
  );
  const [, before = line, after = ""] = /^(.*?)\|?█+\|?(?!.*█)(.*)$/.exec(line) ?? [];
  const own = (colour: string | null | undefined): string | undefined =>
    colour && colourCode(colour) ? colour : undefined;
  const words = endingOf(snapshot);
  const colour = (status === "running" && own(look.colour)) || STATUS_COLOURS[words === status ? status : "cancelled"];
  const whole = total || n || 1;
  const parts = segments ?? [{ count: hasShare(snapshot) ? fractionOf(snapshot) * whole : whole, colour: undefined }];
  const fills = parts.map(
    (part) =>
      `<div style="width:${(100 * Math.min(1, Math.max(0, part.count / whole))).toFixed(1)}%;background:${own(part.colour) ?? colour}"></div>`,
  );
  const value = hasShare(snapshot) ? ` aria-valuenow="${wholePercentOf(snapshot)}"` : "";
  const size = before === line ? "0 0 .9em" : "1 1 10em";
  // In a notebook, $ would begin a formula.
  const text = (part: string): string =>
    `<span class="tex2jax_ignore mathjax_ignore" style="min-width:0;overflow-wrap:anywhere">${escapeHtml(part.trim().slice(0, 500))}</span>`;
  const track = `<div role="progressbar"${value} style="flex:${size};display:flex;height:.9em;border-radius:.45em;overflow:hidden;background:#8884">${fills.join("")}</div>`;
  const row = before === line ? [track, text(line)] : [text(before), track, text(after)];
  const ending =
    words === "running" || words === "done" || showsFailure({ ...snapshot, ...look }) ? "" : `<b>${words}</b>`;
  return `<div data-status="${status}" style="display:flex;flex-wrap:wrap;align-items:center;gap:.2em .7em;margin:.2em 0;font-variant-numeric:tabular-nums">${row.join("")}${ending}</div>`;
}
