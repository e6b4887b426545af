import { encodeRecord } from "../format/record.js";
import type { Display } from "./display.js";
import type { SharedOutput } from "./shared-output.js";

/** Progress records, for programs. */
export function jsonLines(shared: SharedOutput): Display {
  return {
    show(snapshot) {
      if (snapshot.status === "running" && !shared.isReady) return false;
      shared.print(encodeRecord(snapshot));
      return true;
    },
  };
}
