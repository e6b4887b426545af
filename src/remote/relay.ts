// A process whose stderr is a pipe can't draw on the terminal, so it sends its bars to an ancestor that shows them.
// That ancestor keeps a spool named `spool-PID`, and touches the file `receiver` in it for as long as it is reading.
import { fstatSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Display, Look } from "../display/display.js";
import type { FinalStatus, Snapshot } from "../progress/snapshot.js";
import { attempt } from "../system/attempt.js";
import { identityOf } from "../system/file-identity.js";
import { isAlive, privateFolder, processFolder, processFolderName, removeFolder } from "../system/private-folder.js";
import { ancestors } from "../system/proc.js";
import { SpoolReader, SpoolWriter } from "./spool.js";

/**
 * `tqdm --exec` puts its process id in this variable. A descendant that has lost its parent uses it to find tqdm, and
 * tqdm uses it to find such descendants.
 */
export const OWNER_VARIABLE = "TQDM_OWNER";
export const DESCENDANTS = "spool";
const HEARTBEAT_FILE = "receiver";
const STALE_MS = 1500;

/** The reading end. Its owner calls `poll` about ten times a second. */
export class Receiver {
  readonly folder: string;
  readonly #reader: SpoolReader;

  /**
   * undefined where there is no safe place for it. `terminal` names the terminal that the display shares, if it does;
   * otherwise descendants with our stderr send their bars here too.
   */
  static open(kind: string, display: Display, terminal?: string): Receiver | undefined {
    const folder = processFolder(kind);
    return folder ? attempt(() => new Receiver(folder, display, terminal)) : undefined;
  }

  private constructor(folder: string, display: Display, terminal = "") {
    writeFileSync(join(folder, HEARTBEAT_FILE), `${identityOf(2)} ${terminal}`);
    this.folder = folder;
    this.#reader = new SpoolReader(folder, ({ snapshot, look }) =>
      display.show(snapshot, { ...look, rank: undefined }),
    );
  }

  poll(): void {
    attempt(() => utimesSync(join(this.folder, HEARTBEAT_FILE), new Date(), new Date()));
    this.#reader.poll();
  }

  /** Fails the open bars of this thread of ours. */
  threadEnded(threadId: number): void {
    this.#reader.threadEnded(threadId);
    this.#reader.poll();
  }

  /** Bars that are still open get `status`. */
  close(status: FinalStatus = "cancelled"): void {
    this.#reader.poll();
    this.#reader.bars.endAll(status);
    removeFolder(this.folder);
  }
}

/** The nearest receiver among this process and its ancestors. */
export class Ancestor {
  /** The name of the terminal that it shares, if any. */
  readonly terminal: string | undefined;
  /** Whoever sent our stderr to a file or to a terminal of its own wants the meter there. */
  readonly takesOurBars: boolean;
  readonly #pid: number;
  readonly #heartbeat: string;
  readonly #writer: SpoolWriter;
  readonly #drawnHere = new Set<string>();
  /** A receiver that has never polled is waiting for us, as in execSync. One that has is only pausing. */
  #hasPolled = false;

  static find(): Ancestor | undefined {
    return attempt(() => {
      const parent = privateFolder({ create: false });
      const names = parent ? readdirSync(parent).filter((name) => name.startsWith(DESCENDANTS)) : [];
      if (!parent || names.length === 0) return undefined;
      const candidates = [process.pid, ...ancestors(), Number(process.env[OWNER_VARIABLE])];
      const pid = candidates.find((candidate) => names.includes(processFolderName(DESCENDANTS, candidate)));
      return pid ? new Ancestor(pid, join(parent, processFolderName(DESCENDANTS, pid))) : undefined;
    });
  }

  private constructor(pid: number, folder: string) {
    this.#pid = pid;
    this.#heartbeat = join(folder, HEARTBEAT_FILE);
    this.#writer = new SpoolWriter(folder);
    const [stderr, terminal] = readFileSync(this.#heartbeat, "latin1").split(" ");
    const own = fstatSync(2);
    this.terminal = /^[\w-]+$/.exec(terminal ?? "")?.[0];
    this.takesOurBars = own.isFIFO() || own.isSocket() || (!this.terminal && stderr === identityOf(2));
  }

  /** Shows bars through the ancestor, or on `local` while it isn't reading. */
  display(local: Display): Display {
    return {
      show: (snapshot, look) => this.#show(snapshot, look, local),
      clear: (id) => this.#writer.clear(id),
      spoolPathOf: (id) => this.#writer.spoolPathOf(id),
      // Where `local` has to serve, it is log lines, which keep their own pace.
      isLive: this.terminal !== undefined,
    };
  }

  #show(snapshot: Snapshot, look: Look, local: Display): unknown {
    const { id } = snapshot;
    this.#hasPolled ||= Date.now() - (attempt(() => statSync(this.#heartbeat).mtimeMs) ?? 0) < STALE_MS;
    if (this.#hasPolled && isAlive(this.#pid) && this.#writer.show(snapshot, look)) {
      if (this.#drawnHere.delete(id)) local.show({ ...snapshot, status: "cancelled" }, { ...look, leave: false });
      return true;
    }
    if (snapshot.status === "running") this.#drawnHere.add(id);
    else this.#drawnHere.delete(id);
    return local.show(snapshot, look);
  }
}
