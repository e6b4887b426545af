import { parseDecimal } from "./decimal.js";

const SIZE = /^(.*[\d.])\s*(?:([kmgtpezy])(i)?)?b?$/i;
const PREFIXES = "kmgtpezy";

/** `1,200`, `1_200`, `1e6`, `1.5G` or `1.5GB` (powers of `divisor`), `1.5GiB`. NaN for anything else. */
export function parseAmount(text: string, divisor = 1000): number {
  const [, digits = "", prefix, binary] = SIZE.exec(text.trim()) ?? [];
  const decimal = parseDecimal(digits, { commaGroups: true });
  if (typeof decimal === "string") return Number.NaN;
  const value = Number(`${decimal.units}e-${decimal.scale}`);
  if (!prefix) return value;
  const scaled = value * (binary ? 1024 : divisor) ** (PREFIXES.indexOf(prefix.toLowerCase()) + 1);
  // 1.1G of bytes or lines can only mean a whole number of them.
  return Math.abs(scaled) >= 100 ? Math.round(scaled) : scaled;
}

/** `0.5`, `90s`, `1h30m`, `1d` or `250ms`, in seconds. NaN for anything else. */
export function parseDuration(text: string): number {
  const parts = /^(?=.)(?:([\d.]+)d)?(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?(?:([\d.]+)ms)?$/.exec(text.trim());
  if (!parts) return text.trim() ? Number(text) : Number.NaN;
  const [, days = 0, hours = 0, minutes = 0, whole = 0, thousandths = 0] = parts;
  return +days * 86_400 + +hours * 3600 + +minutes * 60 + +whole + +thousandths / 1000;
}

/** `01:23.4` or `00:01:23.4`, in seconds. NaN for anything else. */
export function parseClockTime(text: string): number {
  const [, sign, hours = 0, minutes = Number.NaN, whole = 0, fraction = 0] =
    /^(-?)(?:(\d+):)?(\d+):(\d+)(?:[.,](\d+))?$/.exec(text) ?? [];
  return Number(`${sign}${+hours * 3600 + +minutes * 60 + +whole}.${fraction}`);
}
