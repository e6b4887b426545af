import { postfixText } from "../../format/postfix.js";
import type { Snapshot } from "../../progress/snapshot.js";
import type { Extension } from "../bar/tqdm.js";

/** Counts the failures of work that goes on after one, and shows them on its bar as `rejected=N`. */
export class Rejections implements Extension {
  #count = 0;

  async settle<Value>(work: () => Value): Promise<PromiseSettledResult<Awaited<Value>>> {
    try {
      return { status: "fulfilled", value: await work() };
    } catch (reason) {
      this.#count++;
      return { status: "rejected", reason };
    }
  }

  decorate(snapshot: Snapshot): Snapshot {
    const rejected = this.#count;
    const { postfix } = snapshot;
    if (rejected === 0) return snapshot;
    // A format may look up the keys of the user's own postfix.
    if (Object.getPrototypeOf(postfix) === Object.prototype)
      return { ...snapshot, postfix: { rejected, ...Object(postfix) } };
    return { ...snapshot, postfix: [`rejected=${rejected}`, postfixText(snapshot)].filter(Boolean).join(", ") };
  }
}
