import { children } from "./runtime/children.js";

export { type Configuration, configure } from "./api/configure.js";
export { suspend } from "./api/helpers/suspend.js";
export { type WriteOptions, write } from "./api/helpers/write.js";
export { processMap, threadMap } from "./api/pool/map.js";
export type { PoolOptions } from "./api/pool/options.js";
export type { Task } from "./api/pool/task.js";
export type { PoolRun } from "./api/pool/types.js";
export * from "./api/portable.js";

children();
