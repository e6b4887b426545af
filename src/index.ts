import { watchChildren } from "./api/bar/children.js";

export { BarGroup } from "./api/bar/bar-group.js";
export { StateBar } from "./api/bar/state-bar.js";
export { StatusLine } from "./api/bar/status-line.js";
export { Tqdm } from "./api/bar/tqdm.js";
export { repeat, wrap } from "./api/helpers/calls.js";
export { chain, enumerate, product, zip } from "./api/helpers/combine.js";
export { tqdm, trange } from "./api/helpers/iterate.js";
export { all, allSettled, asCompleted, map } from "./api/helpers/promises.js";
export { tqdmResponse, tqdmTransform, tqdmWebTransform } from "./api/helpers/streams.js";
export { suspend } from "./api/helpers/suspend.js";
export { track } from "./api/helpers/track.js";
export { write } from "./api/helpers/write.js";
export { processMap, threadMap } from "./api/pool/map.js";
export type { Task } from "./api/pool/task.js";
export type { Display, Look, Output } from "./display/display.js";
export type { MeterState } from "./format/fields.js";
export { formatMeter } from "./format/meter.js";
export type { TqdmOptions } from "./options/library-options.js";
export { feed, type SharedBar } from "./progress/shared-count.js";
export type { Snapshot, Status } from "./progress/snapshot.js";

watchChildren();
