/** Timers and keep-alives take less than this share of a core, and are no work. */
const BACKGROUND_CPU_SHARE = 0.005;
/** The kernel counts CPU time in ticks of 10 ms, so one tick may stand for next to nothing. */
const LEAST_CPU_SECONDS = 0.015;

/** A program that waits for a socket may check its clock this often. One that wakes more often may be receiving. */
const BACKGROUND_WAKES = { perSecond: 1.5, least: 1 };

export interface Signs {
  /** Any number that changes whenever data moves. */
  movement: number;
  cpuSeconds: number;
  socketWakes: number;
  /** A part of the job can't be seen, and may be working. */
  isHidden: boolean;
}

/** Tells for how long a job has neither moved data nor computed. */
export class Activity {
  #active: (Signs & { time: number }) | undefined;
  #observedAt = 0;

  /** As of the last observation. */
  get idleSeconds(): number {
    return this.#active ? this.#observedAt - this.#active.time : 0;
  }

  observe(time: number, signs: Signs): void {
    this.#observedAt = time;
    const last = this.#active;
    const backgroundCpu = LEAST_CPU_SECONDS + BACKGROUND_CPU_SHARE * this.idleSeconds;
    const backgroundWakes = BACKGROUND_WAKES.least + BACKGROUND_WAKES.perSecond * this.idleSeconds;
    const isActive =
      !last ||
      signs.isHidden ||
      signs.movement !== last.movement ||
      signs.cpuSeconds - last.cpuSeconds > backgroundCpu ||
      signs.socketWakes - last.socketWakes > backgroundWakes;
    if (isActive) this.#active = { ...signs, time };
  }
}
