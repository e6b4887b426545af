import type { Snapshot } from "../progress/snapshot.js";
import { encodeRecord } from "../remote/record.js";
import { Surface } from "./surface.js";

/** Progress records, for programs. */
export class JsonLines extends Surface {
  override show(snapshot: Snapshot): boolean {
    if (snapshot.status === "running" && !this.ready) return false;
    this.send(this.freshLine() + encodeRecord(snapshot));
    return true;
  }
}
