import { readFileSync } from "node:fs";
import { join } from "node:path";

// The parts of the WebAssembly API that are used; its types come only with the DOM's.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { count: SimdCount } };
};
type SimdCount = (start: number, end: number, byte: number) => number;

const PAGE = 65_536;
/** Below this, loading the SIMD counter costs more than it saves. */
const WORTH_SIMD = 4096;
const simdCounts = new WeakMap<ArrayBufferLike, SimdCount>();
let scratch: Buffer | undefined;

/** A buffer that `countByte` can search in place with SIMD, where WebAssembly allows it. */
export function searchableBuffer(size: number): Buffer {
  try {
    const pages = Math.ceil(size / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const code = new WebAssembly.Module(readFileSync(join(__dirname, "count-byte.wasm")));
    simdCounts.set(memory.buffer, new WebAssembly.Instance(code, { host: { memory } }).exports.count);
    return Buffer.from(memory.buffer, 0, size);
  } catch {
    // No WebAssembly (--jitless), no SIMD, or too little address space (ulimit -v).
    return Buffer.allocUnsafeSlow(size);
  }
}

export function countByte(bytes: Buffer, byte: number): number {
  const simdCount = simdCounts.get(bytes.buffer);
  if (simdCount) return simdCount(bytes.byteOffset, bytes.byteOffset + bytes.length, byte);
  let found = 0;
  if (bytes.length >= WORTH_SIMD) scratch ??= searchableBuffer(PAGE);
  if (scratch && simdCounts.has(scratch.buffer)) {
    for (let at = 0; at < bytes.length; at += PAGE)
      found += countByte(scratch.subarray(0, bytes.copy(scratch, 0, at)), byte);
  } else {
    for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) found++;
  }
  return found;
}
