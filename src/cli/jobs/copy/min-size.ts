import type { Settings } from "../../../options/table.js";
import { kindOf, statsOf } from "../../../system/file-kind.js";
import { describeSize } from "./output.js";

/** How many bytes --min_size asks for. Ask before the old file is replaced. */
export function leastBytesOf({ minSize, output }: Settings): number {
  if (!minSize) return 0;
  if ("bytes" in minSize) return minSize.bytes;
  const oldSize = output && kindOf(output) === "file" ? (statsOf(output)?.size ?? 0) : 0;
  return Math.ceil(minSize.share * oldSize);
}

export function describeShortfall(bytes: number, leastBytes: number): string {
  return `only ${describeSize(bytes)} arrived, and --min_size asks for ${describeSize(leastBytes)}`;
}
