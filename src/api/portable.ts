// The exports that are the same in Node and in a browser.
export type { Display, DisplayName, Look, Output } from "../display/display.js";
export type { MeterState } from "../format/fields.js";
export { formatMeter } from "../format/meter.js";
export type { TqdmOptions } from "../options/library-options.js";
export type { EtaName } from "../progress/eta/estimator.js";
export { type Feeder, feed, type SharedBar } from "../progress/shared-count.js";
export type { ByteUnits, FinalStatus, Postfix, Segment, Snapshot, Status, Waits } from "../progress/snapshot.js";
export type { Clock } from "../system/clock.js";
export { BarGroup, type GroupOptions } from "./bar/bar-group.js";
export { type State, StateBar, type StateBarOptions } from "./bar/state-bar.js";
export { StatusLine } from "./bar/status-line.js";
export { Tqdm } from "./bar/tqdm.js";
export { repeat, type Timings, wrap } from "./helpers/calls.js";
export { chain, enumerate, product, type Sized, zip } from "./helpers/combine.js";
export { type AnyIterable, tqdm, trange } from "./helpers/iterate.js";
export { type AsCompletedOptions, all, allSettled, asCompleted, type MapOptions, map } from "./helpers/promises.js";
export { type StreamOptions, tqdmResponse, tqdmTransform, tqdmWebTransform } from "./helpers/streams.js";
export { type TrackOptions, track } from "./helpers/track.js";
