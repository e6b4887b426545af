/** `units / 10^scale`, exactly. A scale above 0 means that the number was written as a fraction. */
export interface Decimal {
  units: bigint;
  scale: number;
}

const NUMBER = /^([+-]?)([\d.,_]+)(?:e([+-]?\d+))? ?%?$/i;
const PLAIN = /^(?:\d+(?:_\d+)*\.?\d*|\.\d+)$/;
const GROUPED = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
const AMBIGUOUS = /^[1-9]\d{0,2},\d{3}$/;
const MAX_SCALE = 40;
const MAX_DIGITS = 300;

/** A number as people write it, or the reason why the text isn't one. `commaGroups` reads `1,234` as 1234. */
export function parseDecimal(text: string, { commaGroups = false } = {}): Decimal | string {
  const [, sign, digits = "", exponent = "0"] = NUMBER.exec(text) ?? [];
  if (!commaGroups && AMBIGUOUS.test(digits)) {
    return `could mean ${digits.replace(",", "")} or ${digits.replace(",", ".")}; write one of those`;
  }
  const plain = GROUPED.test(digits) ? digits.replaceAll(",", "") : digits.replace(",", ".");
  if (!PLAIN.test(plain)) return "is not a number";
  const [whole = "", fraction = ""] = plain.replaceAll("_", "").split(".");
  const significant = (whole + fraction).replace(/^0+/, "");
  const scale = fraction.length - Number(exponent);
  if (significant && significant.length - scale > MAX_DIGITS) return "is too large; the limit is 1e300";
  if (scale < 0) return { units: significant ? BigInt(sign + significant) * 10n ** BigInt(-scale) : 0n, scale: 0 };
  const kept = significant.slice(0, Math.max(0, significant.length - Math.max(0, scale - MAX_SCALE)));
  return { units: BigInt(sign + (kept || "0")), scale: Math.min(scale, MAX_SCALE) };
}

export function withScale({ units, scale }: Decimal, atLeast: number): Decimal {
  return atLeast > scale ? { units: units * 10n ** BigInt(atLeast - scale), scale: atLeast } : { units, scale };
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: withScale(a, scale).units + withScale(b, scale).units, scale };
}
