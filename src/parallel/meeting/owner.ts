import type { Server, Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Frame } from "../../display/display.js";
import type { Screen } from "../../display/terminal/screen.js";
import { decodeShown } from "../../remote/record.js";
import { MAX_BARS } from "../limits.js";
import { HEARTBEAT_MS, type Message, onMessages, type Role, SILENCE_MS, send } from "./protocol.js";

interface Visit {
  bars: Map<string, Frame>;
  holds: number;
  heardAt: number;
}

export interface Tenure {
  server: Server;
  /** False once another command has taken over. */
  isCurrent(): boolean;
  vacate(): void;
  onDeposed(): void;
}

/** Draws its own bars and every guest's. */
export class Owner implements Role {
  readonly #screen: Screen;
  readonly #tenure: Tenure;
  readonly #guests = new Map<Socket, Visit>();
  readonly #timer = setInterval(() => this.#beat(), HEARTBEAT_MS).unref();
  #checkedAt = Date.now();
  #announced = 0;
  #isLeaving = false;
  #hasLeft = false;

  constructor(screen: Screen, tenure: Tenure) {
    this.#screen = screen;
    this.#tenure = tenure;
    tenure.server.unref().on("connection", (socket) => this.#admit(socket));
  }

  get cleared(): { isMidLine: boolean } | undefined {
    return this.#isInOffice() ? { isMidLine: this.#screen.isMidLine } : undefined;
  }

  show({ snapshot, look }: Frame): boolean {
    return this.#isInOffice() && this.#announcing(this.#screen.show(snapshot, look));
  }

  hold(): void {
    if (this.#isInOffice()) this.#announcing(this.#screen.hold());
  }

  release(tail: string): void {
    if (this.#isInOffice()) this.#announcing(this.#screen.release(tail));
  }

  /** Erases the guests' rows, for the next owner to draw. */
  async leave(): Promise<void> {
    // A guest that may write must be done before the next owner draws. Those that ask from now on will ask that one.
    this.#isLeaving = true;
    for (let waited = 0; waited < HEARTBEAT_MS && [...this.#guests.values()].some(({ holds }) => holds > 0); waited++)
      await sleep(1);
    if (!this.#isInOffice()) return;
    this.#announcing(this.#screen.hold());
    this.#tenure.vacate();
    this.#end();
  }

  #admit(socket: Socket): void {
    const visit: Visit = { bars: new Map(), holds: 0, heardAt: Date.now() };
    this.#guests.set(socket.unref(), visit);
    send(socket, { painted: this.#announced });
    onMessages(socket, (message) => this.#isInOffice() && this.#receive(socket, visit, message));
    socket.on("close", () => {
      this.#guests.delete(socket);
      // A guest closes its bars before it leaves, so these are a killed one's.
      for (const { snapshot, look } of visit.bars.values())
        this.show({ snapshot: { ...snapshot, status: "failed" }, look });
      this.#dropHolds(visit);
    });
  }

  #receive(socket: Socket, visit: Visit, message: Message): void {
    visit.heardAt = Date.now();
    const shown = decodeShown(message);
    if (shown) {
      const { id, status } = shown.snapshot;
      if (status !== "running") visit.bars.delete(id);
      else if (visit.bars.has(id) || visit.bars.size < MAX_BARS) visit.bars.set(id, shown);
      else return;
      this.show(shown);
    } else if (message.hold && !this.#isLeaving) {
      visit.holds++;
      this.hold();
      send(socket, { held: { isMidLine: this.#screen.isMidLine } });
    } else if (typeof message.release === "string" && visit.holds > 0) {
      visit.holds--;
      this.release(message.release);
    }
  }

  #dropHolds(visit: Visit): void {
    for (; visit.holds > 0; visit.holds--) this.release("");
  }

  #beat(): void {
    this.#checkedAt = 0;
    if (!this.#isInOffice()) return;
    for (const [socket, visit] of this.#guests) {
      if (!socket.writableNeedDrain) send(socket, { painted: this.#announced });
      if (Date.now() - visit.heardAt > SILENCE_MS) this.#dropHolds(visit);
    }
  }

  #announcing<Result>(result: Result): Result {
    const painted = this.#screen.rowsToErase;
    if (painted !== this.#announced) for (const socket of this.#guests.keys()) send(socket, { painted });
    this.#announced = painted;
    return result;
  }

  /** An owner that was stopped wakes up to a screen that may no longer be its own. */
  #isInOffice(): boolean {
    if (this.#hasLeft) return false;
    if (Date.now() - this.#checkedAt < 2 * HEARTBEAT_MS) return true;
    this.#checkedAt = Date.now();
    if (this.#tenure.isCurrent()) return true;
    this.#end();
    this.#tenure.onDeposed();
    return false;
  }

  #end(): void {
    this.#hasLeft = true;
    clearInterval(this.#timer);
    this.#tenure.server.close();
    for (const socket of this.#guests.keys()) socket.destroy();
  }
}
