import { decodeRecord } from "../../src/remote/record.js";

/** No process has it: Linux's ids end at 2^22. */
export const DEAD_PID = 2 ** 22 + 1;

/** The snapshot of a bar whose id and description are `name`. */
export function snapshotOf(name, n, status = "running") {
  return decodeRecord({ tqdm: 1, id: name, desc: name, n, status });
}

export function summaryOf({ desc, n, status }) {
  return `${desc} ${n} ${status}`;
}

/** A record from any sender. */
export const record = (fields) => `${JSON.stringify({ tqdm: 1, id: "a", n: 1, ...fields })}\n`;
/** A record with an id like those that tqdm makes. */
export const own = (fields) => record({ id: "k3j9x0q2mz-0", ...fields });
