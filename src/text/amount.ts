const AMOUNT = /^([+-]?)([\d.,_]+)(?:e([+-]?\d{1,3}))?\s*(?:([kmgtpezy])(i)?)?b?$/i;
const GROUPED = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
const PLAIN = /^(?:\d+(?:_\d+)*\.?\d*|\.\d+)$/;
const PREFIXES = "kmgtpezy";

/** `1,200`, `1_200`, `1e6`, `1.5G` or `1.5GB` (powers of `divisor`), `1.5GiB`. NaN for anything else. */
export function parseAmount(text: string, divisor = 1000): number {
  const [, sign, digits = "", exponent = "0", prefix, binary] = AMOUNT.exec(text.trim()) ?? [];
  const mantissa = GROUPED.test(digits) ? digits.replaceAll(",", "") : digits.replace(",", ".");
  if (!PLAIN.test(mantissa)) return Number.NaN;
  const value = Number(`${sign}${mantissa.replaceAll("_", "")}e${exponent}`);
  if (!prefix) return value;
  const scaled = value * (binary ? 1024 : divisor) ** (PREFIXES.indexOf(prefix.toLowerCase()) + 1);
  // 1.1G of bytes or lines can only mean a whole number of them.
  return Math.abs(scaled) >= 100 ? Math.round(scaled) : scaled;
}

/** `01:23.4` or `00:01:23.4`, in seconds. NaN for anything else. */
export function parseClockTime(text: string): number {
  const [, sign, hours = 0, minutes = Number.NaN, whole = 0, fraction = 0] =
    /^(-?)(?:(\d+):)?(\d+):(\d+)(?:[.,](\d+))?$/.exec(text) ?? [];
  return Number(`${sign}${+hours * 3600 + +minutes * 60 + +whole}.${fraction}`);
}
