// Node's `spawn` and `spawnSync`, for tqdm's helper processes.
//
// Both block until the child has got going, and Ctrl-Z can stop the child before that. If tqdm caught the signal at that
// moment, it would neither stop nor go on, and the shell would never show its prompt.

import type * as childProcess from "node:child_process";
import { withDefaultStop } from "./stop-signal.js";

export const spawn = stoppable("spawn");
export const spawnSync = stoppable("spawnSync");

function stoppable<Name extends "spawn" | "spawnSync">(name: Name): (typeof childProcess)[Name] {
  const start = (...args: unknown[]): unknown => {
    const nodeFunction = require("node:child_process")[name];
    return withDefaultStop(() => nodeFunction(...args));
  };
  return start as (typeof childProcess)[Name];
}
