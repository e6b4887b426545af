import type * as Node from "./remember.js";

/** A browser has no files to remember in. */
export const earlierRuns: typeof Node.earlierRuns = () => undefined;
