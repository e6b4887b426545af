import type * as Node from "./background-painter.js";

// A browser draws no bar, so there is none to keep moving.
export const paintLabelsInBackground: typeof Node.paintLabelsInBackground = () => {};
export const paintTimeInBackground: typeof Node.paintTimeInBackground = () => {};
