import { fstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Snapshot } from "../progress/snapshot.js";
import { privateFolder } from "../system/private-folder.js";
import { identityOf } from "../system/terminal.js";
import type { Look, Output } from "./display.js";
import { Outbox } from "./outbox.js";
import { Surface } from "./surface.js";

/** `tqdm --exec` puts its process id here, for descendants that can't trace their way up to it. */
export const OWNER_VARIABLE = "TQDM_OWNER";
export const relayFolderName = (pid: number | string): string => `relay-${pid}`;

let search: { outbox: Outbox | undefined } | undefined;

/** The way to the thread or ancestor that owns the screen, if there is one. Looked for once. */
export function findOwner(): Outbox | undefined {
  search ??= { outbox: searchAncestors() };
  return search.outbox;
}

/** Shows bars on the owner's screen, or on `local` while there is no owner to show them. */
export class Relay extends Surface {
  readonly #outbox: Outbox;
  readonly #local: Surface;
  readonly #drawnHere = new Set<string>();
  /** An owner that has never attended is waiting for us, as in execSync. One that has is only pausing. */
  #wasAttended = false;

  constructor(output: Output, outbox: Outbox, local: Surface) {
    super(output);
    this.#outbox = outbox;
    this.#local = local;
  }

  isFor(output: Output): boolean {
    return output === this.output;
  }

  override show(snapshot: Snapshot, look: Look): boolean {
    const { id } = snapshot;
    this.#wasAttended ||= this.#outbox.isAttended;
    if (this.#wasAttended && this.#outbox.hasOwner && this.#outbox.show(snapshot, look)) {
      if (this.#drawnHere.delete(id)) this.#local.show({ ...snapshot, status: "cancelled" }, { ...look, leave: false });
      return true;
    }
    this.#drawnHere[snapshot.status === "running" ? "add" : "delete"](id);
    return this.#local.show(snapshot, look);
  }

  clear(id: string): void {
    this.#outbox.clear(id);
  }

  override print(lines: string): void {
    if (!(this.output.isTTY && this.divert(lines))) this.#local.print(lines);
  }

  override divert(text: string | Uint8Array): boolean {
    return this.#drawnHere.size === 0 && this.#outbox.isAttended && this.#outbox.post(text);
  }

  override hold(): void {
    this.#local.hold();
  }

  override release(written: string | Uint8Array): void {
    this.#local.release(written);
  }
}

function searchAncestors(): Outbox | undefined {
  try {
    const folder = privateFolder({ create: false });
    const names = folder ? readdirSync(folder).filter((name) => name.startsWith(relayFolderName(""))) : [];
    if (!folder || names.length === 0) return undefined;
    const name = [...lineage(), process.env[OWNER_VARIABLE] ?? ""]
      .map(relayFolderName)
      .find((candidate) => names.includes(candidate));
    const outbox = name ? new Outbox(join(folder, name)) : undefined;
    // Whoever sent our stderr to a file or to another terminal wants the meter there.
    const stderr = fstatSync(2);
    return outbox && (stderr.isFIFO() || stderr.isSocket() || outbox.ownerOutput === identityOf(2))
      ? outbox
      : undefined;
  } catch {
    return undefined;
  }
}

/** This process, whose main thread may be the owner, and its ancestors as far as they can be known. */
function lineage(): number[] {
  const pids = [process.pid];
  try {
    for (
      let pid = process.ppid;
      pid > 0;
      pid = Number(/\) \S (\d+)[^)]*$/.exec(readFileSync(`/proc/${pid}/stat`, "latin1"))?.[1])
    )
      pids.push(pid);
  } catch {
    // No /proc.
  }
  return pids;
}
