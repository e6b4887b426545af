import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import type { Frame, Look } from "../../display/display.js";
import { fittedRow } from "../../display/row.js";
import { Surface, tailOf } from "../../display/surface.js";
import { eraseRows } from "../../display/terminal/painter.js";
import { Screen } from "../../display/terminal/screen.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { Guest, type Loss } from "./guest.js";
import { Owner } from "./owner.js";
import type { Role } from "./protocol.js";
import { Seat } from "./seat.js";

/** A lone command that ends within this time never pays for a socket. */
const FIRST_CLAIM_MS = 40;
const ATTEMPTS = 20;

/** The terminal that several commands share. One of them owns it, and when that one goes, another takes over. */
export class SharedScreen extends Surface {
  readonly #bars = new Map<string, Frame>();
  #seat: Seat | undefined;
  #role: Role | undefined;
  #state: "apart" | "joining" | "joined" = "apart";
  #claim: NodeJS.Timeout | undefined;
  #holds = 0;
  #unprinted = "";
  #printing: Promise<void> | undefined;

  override show(snapshot: Snapshot, own: Look): boolean {
    // Process ids put the stages of a pipeline in its order.
    const look = { ...own, rank: process.pid * 2 ** 24 + (own.rank ?? 0) };
    if (snapshot.status === "running") {
      this.#bars.set(snapshot.id, { snapshot, look });
      if (this.#state === "apart") this.#claim ??= setTimeout(() => this.#join(), FIRST_CLAIM_MS).unref();
      return this.#role?.show({ snapshot, look }) ?? false;
    }
    // Each command writes its own last line, so that it is there before the command's exit, whoever owns the screen.
    this.#bars.delete(snapshot.id);
    const isLeft = look.leave === null ? !look.position : look.leave !== false;
    if (isLeft) this.print(`${fittedRow(snapshot, look, this.output.columns ?? 0)}\n`);
    this.#role?.show({ snapshot, look: { ...look, leave: false } });
    return isLeft;
  }

  override print(lines: string): void {
    this.#unprinted += lines;
    this.#printing ??= this.#printWhenCleared();
  }

  override hold(): void {
    super.hold();
    this.#holds++;
    this.#role?.hold();
  }

  override async cleared(): Promise<void> {
    // With no owner, nothing is drawn that could be in the way.
    if (this.#state === "apart" && this.#isOwned()) this.#join();
    for (let turns = 0; this.#state !== "apart" && !this.#role?.cleared; turns++)
      await (turns < 20 ? turn() : sleep(1));
  }

  override release(written: string | Uint8Array): void {
    this.#holds--;
    super.release(written);
    this.#role?.release(tailOf(written));
  }

  /** Before Ctrl-Z stops us, and before exit. A later frame joins again. */
  override async leave(): Promise<void> {
    while (this.#printing) await this.#printing;
    this.hold();
    await this.cleared();
    for (const { snapshot, look } of this.#bars.values()) {
      this.#role?.show({ snapshot: { ...snapshot, status: "cancelled" }, look: { ...look, leave: false } });
    }
    this.#bars.clear();
    await this.#role?.leave();
    clearTimeout(this.#claim);
    [this.#role, this.#state, this.#claim] = [undefined, "apart", undefined];
    this.release("");
  }

  async #printWhenCleared(): Promise<void> {
    this.hold();
    await this.cleared();
    const isMidLine = this.#role?.cleared?.isMidLine || this.isMidLine;
    const text = (isMidLine ? "\n" : "") + this.#unprinted;
    [this.#unprinted, this.#printing] = ["", undefined];
    this.send(text);
    this.release(text);
  }

  #isOwned(): boolean {
    try {
      this.#seat ??= Seat.forStderr();
      return Boolean(this.#seat?.generation);
    } catch {
      return false;
    }
  }

  async #join(lost?: Loss & { generation: number }): Promise<void> {
    if (this.#state === "joining") return;
    clearTimeout(this.#claim);
    [this.#role, this.#state] = [undefined, "joining"];
    const role = (await this.#meet(lost).catch(() => undefined)) ?? alone(this.#newScreen());
    [this.#role, this.#state] = [role, "joined"];
    for (let hold = 0; hold < this.#holds; hold++) role.hold();
    for (const shown of this.#bars.values()) role.show(shown);
  }

  async #meet(lost?: Loss & { generation: number }): Promise<Role | undefined> {
    this.#seat ??= Seat.forStderr();
    const seat = this.#seat;
    for (let attempt = 0; seat && attempt < ATTEMPTS; attempt++) {
      const { generation } = seat;
      // An owner that leaves in good order takes its socket and its rows with it.
      const remains = generation === lost?.generation ? lost : undefined;
      const answer = generation === 0 || remains?.isSilent ? "ECONNREFUSED" : await seat.call(generation);
      if (typeof answer !== "string")
        return new Guest(answer, remains?.painted ?? 0, (loss) => this.#join({ ...loss, generation }));
      const next = generation + 1;
      const server = answer === "ECONNREFUSED" ? await seat.take(next) : undefined;
      if (!server) continue;
      const identity = seat.identity(next);
      this.send(eraseRows(remains?.painted ?? 0));
      return new Owner(this.#newScreen(), {
        server,
        isCurrent: () => this.#isOwned() && seat.generation === next && seat.identity(next) === identity,
        vacate: () => seat.vacate(next),
        onDeposed: () => this.#join(),
      });
    }
    return undefined;
  }

  #newScreen(): Screen {
    const screen = new Screen(this.output);
    screen.hold();
    screen.release(this.isMidLine ? "." : "\n");
    return screen;
  }
}

/** Where commands can't meet, each draws for itself. */
function alone(screen: Screen): Role {
  return {
    show: ({ snapshot, look }) => screen.show(snapshot, look),
    hold: () => screen.hold(),
    release: (tail) => screen.release(tail),
    cleared: { isMidLine: false },
    leave() {},
  };
}
