import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { NUMBER } from "../../options/rules.js";
import { shortenedName } from "../../progress/earlier/name.js";
import { Tqdm } from "./tqdm.js";

/** Besides these, the defaults for every bar in the group. */
export interface GroupOptions extends TqdmOptions {
  /** Names whose bars count but aren't shown. */
  hide?: readonly string[] | undefined;
  /** Bars that open with a smaller total aren't shown. */
  minTotal?: number | undefined;
}

/** Bars that are reached by name, so that the code that does the work needn't hold them or decide which show. */
export class BarGroup {
  readonly #bars = new Map<string, Tqdm>();
  readonly #options: GroupOptions;

  constructor(options: GroupOptions = {}) {
    checkOptions(options, { hide: ["an array of names", Array.isArray], minTotal: NUMBER });
    this.#options = options;
  }

  /** The open bar of that name. If there is none, it opens with these options. */
  bar(name: string, options: TqdmOptions = {}): Tqdm {
    const known = this.#bars.get(name);
    if (known?.isOpen) return known;
    const { hide, minTotal, ...defaults } = this.#options;
    // Each of the group's bars has runs of its own.
    const remember = defaults.remember && shortenedName(`${defaults.remember}/${name}`);
    const settings = { desc: name, ...defaults, remember, ...options };
    const isHidden = hide?.includes(name) || (settings.total ?? Infinity) < (minTotal ?? 0);
    const bar = new Tqdm(isHidden ? { ...settings, disable: true } : settings);
    this.#bars.set(name, bar);
    return bar;
  }

  update(name: string, step = 1): boolean {
    return this.bar(name).update(step);
  }

  /** Closes one bar, or all. */
  close(name?: string): void {
    for (const key of name === undefined ? [...this.#bars.keys()] : [name]) {
      this.#bars.get(key)?.close();
      this.#bars.delete(key);
    }
  }

  [Symbol.dispose](): void {
    for (const bar of this.#bars.values()) bar[Symbol.dispose]();
    this.close();
  }
}
