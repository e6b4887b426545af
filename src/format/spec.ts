// Python's format-spec mini-language: [[fill]align][sign][z][#][0][width][grouping][.precision][type]
import { fixed, general, scientific, shortest } from "./float.js";

export const MAX_WIDTH = 10_000;

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([bcdeEfFgGnosxX%])?$/su;
const RADIX: Readonly<Record<string, number>> = { b: 2, o: 8, x: 16, X: 16, d: 10, n: 10, c: 10 };

export interface Spec {
  fill: string;
  align?: string;
  sign?: string;
  dropNegativeZero: boolean;
  alternate: boolean;
  zeroPad: boolean;
  width: number;
  grouping?: string;
  precision?: number;
  type: string;
}

/** A mistake in a format, worded for the person who wrote it. */
export class FormatError extends Error {}

export function parseSpec(text: string): Spec {
  const match = SPEC.exec(text);
  if (!match) throw new FormatError(`"${text}" is not a format spec; they look like >8, 5.1f or ,d`);
  const [, fill, align, sign, z, alternate, zero, width, grouping, precision, type = ""] = match;
  return {
    fill: fill ?? (zero ? "0" : " "),
    align,
    sign,
    dropNegativeZero: Boolean(z),
    alternate: Boolean(alternate),
    zeroPad: Boolean(zero),
    width: checkedWidth(Number(width ?? 0)),
    grouping,
    precision: precision === undefined ? undefined : checkedWidth(Number(precision)),
    type,
  };
}

export function checkedWidth(width: number): number {
  if (Math.abs(width) > MAX_WIDTH) throw new FormatError(`a width of ${width} is too large; the limit is 10,000`);
  return width;
}

export function suitsText(spec: Spec): boolean {
  return (
    (spec.type === "" || spec.type === "s") && !spec.sign && !spec.alternate && !spec.grouping && spec.align !== "="
  );
}

export function formatText(text: string, spec: Spec): string {
  const kept = spec.precision === undefined ? text : [...text].slice(0, spec.precision).join("");
  return pad("", kept, spec, spec.align ?? "<");
}

/** A bigint stands for Python's int and a number for its float. */
export function formatNumber(value: bigint | number, spec: Spec): string {
  const radix = RADIX[spec.type];
  if (typeof value === "bigint") {
    const isWhole = radix !== undefined || (spec.type === "" && spec.precision === undefined);
    return isWhole ? formatInteger(value, spec, radix ?? 10) : formatFloat(Number(value), spec);
  }
  // Python raises here, but a count can turn fractional long after its format was checked.
  if (radix && spec.type !== "n" && Number.isFinite(value))
    return formatInteger(BigInt(Math.trunc(value)), spec, radix);
  return formatFloat(value, spec);
}

function formatInteger(value: bigint, spec: Spec, radix: number): string {
  if (spec.type === "c") {
    return pad(
      "",
      value >= 32n && value <= 0x10ffffn ? String.fromCodePoint(Number(value)) : "?",
      spec,
      spec.align ?? ">",
    );
  }
  const digits = (value < 0n ? -value : value).toString(radix);
  const prefix = spec.alternate && radix !== 10 ? `0${spec.type}` : "";
  return assemble(
    value < 0n,
    prefix,
    spec.type === "X" ? digits.toUpperCase() : digits,
    "",
    spec,
    radix === 10 ? 3 : 4,
  );
}

function formatFloat(value: number, spec: Spec): string {
  const size = Math.abs(value) * (spec.type === "%" ? 100 : 1);
  let text = Number.isFinite(size) ? floatDigits(size, spec) : shortest(size);
  if (spec.alternate && !text.includes(".")) text = text.replace(/^\d+/, "$&.");
  if (/[EFG]/.test(spec.type)) text = text.toUpperCase();
  const negative = (value < 0 || Object.is(value, -0)) && !(spec.dropNegativeZero && Number(text) === 0);
  const whole = /^\d*/.exec(text)?.[0] ?? "";
  return assemble(negative, "", whole, text.slice(whole.length) + (spec.type === "%" ? "%" : ""), spec, 3);
}

function floatDigits(size: number, { type, precision, alternate }: Spec): string {
  if (/[fF%]/.test(type)) return fixed(size, precision ?? 6);
  if (/[eE]/.test(type)) return scientific(size, precision ?? 6);
  if (/[gGn]/.test(type)) return general(size, precision ?? 6, alternate ? "#g" : "g");
  return precision === undefined ? shortest(size) : general(size, precision, "plain");
}

function assemble(
  negative: boolean,
  prefix: string,
  whole: string,
  rest: string,
  spec: Spec,
  groupSize: number,
): string {
  const head = (negative ? "-" : spec.sign === "-" ? "" : (spec.sign ?? "")) + prefix;
  const align = spec.align ?? (spec.zeroPad ? "=" : ">");
  if (!spec.grouping || whole === "") return pad(head, whole + rest, spec, align);
  // Leading zeros are grouped like any other digit.
  const room = align === "=" && spec.fill === "0" ? spec.width - head.length - rest.length : 0;
  const digits = whole.padStart(room - Math.floor((room - 1) / (groupSize + 1)), "0");
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= groupSize) groups.push(digits.slice(Math.max(0, end - groupSize), end));
  return pad(head, groups.reverse().join(spec.grouping) + rest, spec, align);
}

function pad(head: string, body: string, { fill, width }: Spec, align: string): string {
  const room = Math.max(0, width - head.length - [...body].length);
  if (align === "=") return head + fill.repeat(room) + body;
  const before = align === ">" ? room : align === "^" ? Math.floor(room / 2) : 0;
  return fill.repeat(before) + head + body + fill.repeat(room - before);
}
