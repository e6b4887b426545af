import { adoptChildren } from "./parallel/relay/watch.js";

export { Tqdm } from "./api/bar.js";
export { BarGroup } from "./api/bar-group.js";
export { repeat, wrap } from "./api/calls.js";
export { chain, enumerate, product, zip } from "./api/combine.js";
export { tqdm, trange } from "./api/iterate.js";
export type { TqdmOptions } from "./api/options.js";
export { all, allSettled, asCompleted, map } from "./api/promises.js";
export { StateBar } from "./api/state-bar.js";
export { StatusLine } from "./api/status-line.js";
export { tqdmResponse, tqdmTransform, tqdmWebTransform } from "./api/streams.js";
export { track } from "./api/track.js";
export { write } from "./api/write.js";
export type { Display, Look, Output } from "./display/display.js";
export type { MeterState } from "./format/fields.js";
export { formatMeter } from "./format/meter.js";
export { processMap, threadMap } from "./parallel/pool/map.js";
export type { Task } from "./parallel/pool/task.js";
export { feed, type SharedBar } from "./progress/shared-count.js";
export type { Snapshot, Status } from "./progress/snapshot.js";

adoptChildren();
