import type { ByteUnits } from "../progress/snapshot.js";
import { fixed } from "./float.js";

const PREFIXES = ["", "k", "M", "G", "T", "P", "E", "Z"];

/** Three significant digits and an SI prefix: `1.23k`, `45.6M`, `789G`. */
export function formatSize(value: number, divisor = 1000): string {
  let scaled = value;
  for (const prefix of PREFIXES) {
    const size = Math.abs(scaled);
    if (size < 999.5) return fixed(scaled, size < 9.995 ? 2 : size < 99.95 ? 1 : 0) + prefix;
    scaled /= divisor;
  }
  return `${fixed(scaled, 1)}Y`;
}

/** A number of bytes with its prefix, but without the `B` or `b`: `3.00Mi`, `3.15M`, or in bits `25.2M`. */
export function formatBytes(bytes: number, units: ByteUnits): string {
  if (units !== "iec") return formatSize(units === "bits" ? bytes * 8 : bytes);
  return formatSize(bytes, 1024).replace(/[kMGTPEZY]$/, (prefix) => `${prefix.toUpperCase()}i`);
}

/** `MM:SS`, or `H:MM:SS` from an hour on. */
export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return "?";
  const whole = Math.trunc(Math.abs(seconds));
  const clock = `${twoDigits(Math.floor((whole % 3600) / 60))}:${twoDigits(whole % 60)}`;
  return (seconds < 0 ? "-" : "") + (whole < 3600 ? clock : `${BigInt(whole) / 3600n}:${clock}`);
}

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

/** The units of a bar that counts bytes, as in Python tqdm. */
export const IN_BYTES = { unit: "B", unitScale: true, unitDivisor: 1024 };
