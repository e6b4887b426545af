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
  const whole = BigInt(Math.trunc(Math.abs(seconds)));
  const [hours, minutes] = [whole / 3600n, (whole / 60n) % 60n];
  const clock = `${String(minutes).padStart(2, "0")}:${String(whole % 60n).padStart(2, "0")}`;
  return (seconds < 0 ? "-" : "") + (hours ? `${hours}:${clock}` : clock);
}
