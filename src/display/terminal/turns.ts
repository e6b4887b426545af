import type { Device } from "./device.js";
import type { Agreement, Peers } from "./peers.js";
import { UNKNOWN_SCREEN } from "./screen.js";
import type { Stack } from "./stack.js";

/**
 * A turn lasts from the first use of the screen until all that was written is on it. Where other threads or processes
 * draw there too, it holds their lock, and starts from the state that the last of them left.
 */
export class Turns {
  agreement: Agreement = { clearUntil: 0 };
  peers: Peers | undefined;
  readonly #device: Device;
  readonly #stack: Stack;
  #depth = 0;
  #hasLock = false;
  /** While this is above 0, we stay among the peers even if there are none. */
  #sharers = 0;
  #isLeaving = false;

  constructor(device: Device, stack: Stack) {
    this.#device = device;
    this.#stack = stack;
  }

  /** Turns nest. Returns false if one that isn't urgent was refused; otherwise `end` must follow. */
  begin(isUrgent: boolean): boolean {
    if (this.peers && !this.#hasLock && !this.#acquire(this.peers, isUrgent)) return false;
    this.#depth++;
    return true;
  }

  /** The next holder of the lock relies on our text being on the screen. */
  end(): void {
    const { output, watch } = this.#device;
    this.#depth--;
    if (this.#depth > 0) return;
    if (output.whenDrained && (watch || this.#hasLock)) output.whenDrained(this.#finish);
    else this.#finish();
  }

  /** Returns the way to withdraw. We leave the peers at the end of a turn in which nobody wants them and they have gone. */
  join(peers: Peers): () => void {
    this.peers = peers;
    this.#sharers++;
    return () => this.#sharers--;
  }

  leaveAfterTurn(): void {
    this.#isLeaving = true;
  }

  #acquire(peers: Peers, isUrgent: boolean): boolean {
    const stack = this.#stack;
    const state = { ...this.agreement, screen: this.#device.screen };
    try {
      const last = peers.acquire(
        { state, isSuspended: stack.suspensions > 0, frames: () => stack.ownFrames() },
        isUrgent,
      );
      if (!last) return false;
      this.#device.screen = last.screen;
      this.agreement = { alignment: last.alignment, clearUntil: last.clearUntil };
      this.#hasLock = true;
    } catch {
      // The folder is gone or the disk is full. Each draws for itself.
      this.#detach();
    }
    return true;
  }

  readonly #finish = (): void => {
    if (this.#depth > 0) return;
    const { peers } = this;
    const device = this.#device;
    device.settle();
    if (!peers || !this.#hasLock) return;
    this.#hasLock = false;
    const isLeaving = this.#isLeaving || (peers.isAlone && this.#sharers === 0);
    peers.release({ ...this.agreement, screen: device.screen }, isLeaving);
    if (!isLeaving) return;
    if (!peers.isAlone) {
      // The rows that are left are no longer ours to change, or to give back.
      device.screen = UNKNOWN_SCREEN;
      this.agreement = { clearUntil: 0 };
      device.settle();
    }
    this.#detach();
  };

  #detach(): void {
    this.peers?.detach();
    this.peers = undefined;
    this.#isLeaving = false;
    this.#stack.dropOthers();
  }
}
