export { Tqdm } from "./api/bar.js";
export type { TqdmOptions } from "./api/options.js";
export type { Display, Look, Output } from "./display/display.js";
export type { MeterState } from "./format/fields.js";
export { formatMeter } from "./format/meter.js";
export type { Snapshot, Status } from "./progress/snapshot.js";
