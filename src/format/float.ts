// Python's spellings of a float. `toFixed` alone can't serve: it rounds exact ties up, where Python rounds them to even.

/** `%.{places}f` */
export function fixed(value: number, places: number): string {
  if (!Number.isFinite(value)) return shortest(value);
  // A tie is an odd number of halves of the last place, and a double holds one only if this is whole.
  const mayBeTie = Number.isInteger(value * 2 ** (places + 1));
  if (!mayBeTie && value > 0 && places <= 100) return value.toFixed(places);
  const digits = scaledDigits(Math.abs(value), places).padStart(places + 1, "0");
  const point = digits.length - places;
  return sign(value) + digits.slice(0, point) + (places ? `.${digits.slice(point)}` : "");
}

/** `%.{places}e` */
export function scientific(value: number, places: number): string {
  const { digits, exponent } = significant(Math.abs(value), places + 1);
  return sign(value) + withExponent(digits, exponent);
}

/** `%.{precision}g`. Without a type letter Python keeps one decimal, so it turns to an exponent a digit sooner. */
export function general(value: number, precision: number, style: "g" | "#g" | "plain" = "g"): string {
  const count = Math.max(1, precision);
  const { digits, exponent } = significant(Math.abs(value), count);
  const trim = (text: string): string =>
    style === "#g" || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
  if (exponent < -4 || exponent >= count - (style === "plain" ? 1 : 0)) {
    return sign(value) + trim(withExponent(digits, exponent));
  }
  const text = trim(fixed(value, count - 1 - exponent));
  return style === "plain" && !text.includes(".") ? `${text}.0` : text;
}

/** `repr(float)` */
export function shortest(value: number): string {
  if (Number.isNaN(value)) return "nan";
  const size = Math.abs(value);
  if (size === Infinity) return `${sign(value)}inf`;
  if (size !== 0 && (size < 1e-4 || size >= 1e16))
    return value.toExponential().replace(/e([+-])(\d)$/, (_, direction, digit) => `e${direction}0${digit}`);
  return sign(value) + (Number.isInteger(size) ? `${size}.0` : String(size));
}

/** A count: whole ones in full, fractional ones without the noise that adding doubles leaves. */
export function plainNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  if (Number.isInteger(value)) return Math.abs(value) < 1e21 ? BigInt(value).toString() : shortest(value);
  const tidy = Number(value.toPrecision(15));
  return shortest(tidy === Number(value.toPrecision(12)) ? tidy : value);
}

function sign(value: number): string {
  return value < 0 || Object.is(value, -0) ? "-" : "";
}

function withExponent(digits: string, exponent: number): string {
  const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function significant(size: number, count: number): { digits: string; exponent: number } {
  if (size === 0) return { digits: "0".repeat(count), exponent: 0 };
  const exponent = Number(size.toExponential(40).split("e")[1]);
  const digits = scaledDigits(size, count - 1 - exponent);
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}

/** The digits of size × 10^places, rounded half to even in exact arithmetic. */
function scaledDigits(size: number, places: number): string {
  let whole = size;
  let halvings = 0;
  for (; !Number.isInteger(whole); halvings += 32) whole *= 2 ** 32;
  const power = 10n ** BigInt(Math.abs(places));
  const numerator = BigInt(whole) * (places > 0 ? power : 1n);
  const denominator = (places < 0 ? power : 1n) << BigInt(halvings);
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient);
}
