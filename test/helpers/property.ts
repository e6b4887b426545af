import fc from "fast-check";

/** Seeded, so that a failure repeats. */
export function holds(...parts) {
  fc.assert(fc.property(...parts), { seed: 20261221, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) });
}

export const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });

/** Cuts bytes into reads of these sizes, in turn. */
export function chunked(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(Buffer.from(bytes.subarray(at, at + sizes[chunks.length % sizes.length])));
  }
  return chunks;
}
