import type { Socket } from "node:net";
import type { Frame } from "../../display/display.js";
import { encodeShown } from "../../remote/record.js";
import { HEARTBEAT_MS, onMessages, type Role, SILENCE_MS, send } from "./protocol.js";

/** How the owner was lost: `painted` rows of its are still on the screen. */
export interface Loss {
  painted: number;
  isSilent: boolean;
}

/** Sends its bars to the owner, and asks before it writes. */
export class Guest implements Role {
  readonly #socket: Socket;
  readonly #timer: NodeJS.Timeout;
  #unanswered = 0;
  #isMidLine = false;
  #hasLeft = false;

  /** `painted` is what we already know of this owner: a dying one can still take a call, and then say nothing. */
  constructor(socket: Socket, painted: number, onLost: (loss: Loss) => void) {
    this.#socket = socket.unref();
    // Counted in our own beats, so that time for which we were stopped is not held against the owner.
    let missedBeats = 0;
    const lose = (isSilent: boolean): void => {
      if (this.#hasLeft) return;
      this.leave();
      onLost({ painted, isSilent });
    };
    onMessages(socket, (message) => {
      missedBeats = 0;
      painted = message.painted ?? painted;
      if (!message.held) return;
      this.#unanswered--;
      this.#isMidLine = message.held.isMidLine;
    });
    socket.on("close", () => lose(false));
    this.#timer = setInterval(() => ++missedBeats * HEARTBEAT_MS >= SILENCE_MS && lose(true), HEARTBEAT_MS).unref();
  }

  get cleared(): { isMidLine: boolean } | undefined {
    return this.#unanswered === 0 ? { isMidLine: this.#isMidLine } : undefined;
  }

  show(shown: Frame): boolean {
    if (shown.snapshot.status === "running" && this.#socket.writableNeedDrain) return false;
    this.#socket.write(encodeShown(shown));
    return true;
  }

  hold(): void {
    this.#unanswered++;
    send(this.#socket, { hold: true });
  }

  release(tail: string): void {
    send(this.#socket, { release: tail });
  }

  leave(): void {
    this.#hasLeft = true;
    clearInterval(this.#timer);
    this.#socket.destroy();
  }
}
