import { closeColour } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { cutToWidth, textWidth } from "../text/width.js";
import { type BarShape, drawBar, GLYPHS } from "./bar.js";
import { type Fields, knownTotal, type MeterState, meterFields } from "./fields.js";
import { formatValue, lookUp, type Value } from "./placeholder.js";
import { checkedWidth } from "./spec.js";
import { fillTemplate, type Placeholder, parseTemplate } from "./template.js";

const DEFAULT_BAR_WIDTH = 10;

/** One line of meter, in Python tqdm's layout. */
export function formatMeter(state: MeterState): string {
  const width = checkedWidth(Math.max(0, state.ncols ?? 0));
  const line = layOut(state, width);
  if (!width) return line;
  return closeColour(textWidth(line) <= width ? line : cutToWidth(withShorterDesc(state, width, line), width));
}

/** The bar has already shrunk. The description gives way next, so that the numbers stay. */
function withShorterDesc(state: MeterState, width: number, line: string): string {
  const desc = escapeKeepingColour(state.desc ?? "");
  const ellipsis = state.ascii === true ? "..." : "…";
  const separator = desc.endsWith(": ") ? ": " : "";
  const room = textWidth(desc) - (textWidth(line) - width) - ellipsis.length - separator.length;
  if (textWidth(desc) <= ellipsis.length + separator.length) return line;
  const shortened = closeColour(cutToWidth(desc, Math.max(0, room))) + ellipsis + separator;
  const shorter = layOut({ ...state, desc: shortened }, width);
  // A format may pad or omit the description, and then cutting it gains nothing.
  return textWidth(shorter) < textWidth(line) ? shorter : line;
}

function layOut(state: MeterState, width: number): string {
  const fields = meterFields(state);
  const total = knownTotal(state.total);
  if (!total && !state.barFormat) return counterLine(fields);
  if (total && state.ncols === 0) return fields.l_bar.slice(0, -1) + fields.r_bar.slice(1);

  const format = state.barFormat || "{l_bar}{bar}{r_bar}";
  const template = parseTemplate(total && !fields.desc ? format.replaceAll("{desc}: ", "") : format);
  const fill = (bar: (spec: string) => string): string =>
    fillTemplate(template, (placeholder, spec) =>
      placeholder.name === "bar" ? bar(spec) : formatValue(resolve(placeholder, fields, state), placeholder, spec),
    );
  const room = width ? Math.max(1, width - textWidth(fill(() => ""))) : DEFAULT_BAR_WIDTH;
  return fill((spec) => drawBar(barShape(state, total), spec, room));
}

function counterLine({ desc, n_fmt, unit, elapsed, rate_fmt, postfix }: Fields): string {
  const label = desc && `${desc}: `;
  return `${label}${n_fmt}${unit} [${elapsed}, ${rate_fmt}${postfix}]`;
}

function barShape({ n, ascii, colour, segments }: MeterState, total: number | null): BarShape {
  if (!total) return { fraction: 0, glyphs: GLYPHS.b, colour };
  const glyphs = ascii === true ? GLYPHS.a : ascii || GLYPHS.u;
  return { fraction: n / total, glyphs, colour, parts: segments ? { segments, total } : undefined };
}

function resolve({ name, path }: Placeholder, fields: Fields, state: MeterState): Value {
  const isUsers = Object.hasOwn(state.fields ?? {}, name) || !Object.hasOwn(fields, name);
  if (isUsers) return lookUp(state.fields, [name, ...path]);
  const value = fields[name as keyof Fields];
  if (path.length === 0) return value;
  return lookUp(name === "postfix" ? state.postfix : value, path);
}
