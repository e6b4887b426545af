/** A running sum that is quick for whole steps and free of float noise for fractional ones. */
export class Count {
  /** Steps of 1 that are part of the value and not yet in the sum. A hot loop only adds to this small integer. */
  ones = 0;
  /** Once `ones` reaches this, the bar checks the clock to see whether a frame is due. */
  onesUntilCheck = 1;
  #whole = 0;
  #fraction = 0;
  #lostBits = 0;

  get value(): number {
    if (this.#fraction === 0) return this.#whole + this.ones;
    const sum = this.#whole + this.ones + (this.#fraction + this.#lostBits);
    return Math.abs(sum) < 1e14 ? Number(sum.toPrecision(15)) : sum;
  }

  set(value: number): void {
    this.#whole = finite(value);
    this.onesUntilCheck -= this.ones;
    this.ones = 0;
    this.#fraction = 0;
    this.#lostBits = 0;
  }

  /** Moves `ones` into the sum, and schedules the next check of the clock after this many steps. */
  checkAfter(ones: number): void {
    this.#whole += this.ones;
    this.ones = 0;
    this.onesUntilCheck = ones;
  }

  add(step: number): void {
    if (Number.isInteger(step)) this.#whole += step;
    else this.#addFraction(finite(step));
  }

  // Neumaier's compensated sum: keep what each addition rounds away.
  #addFraction(step: number): void {
    const before = this.#fraction;
    const sum = before + step;
    this.#lostBits += Math.abs(before) >= Math.abs(step) ? before - sum + step : step - sum + before;
    this.#fraction = sum;
    // Steps that cancel out (0.1 + 0.2 - 0.3) leave a speck far below their own size.
    const value = this.#whole + sum + this.#lostBits;
    if (Math.abs(value) < Math.abs(step) * 1e-13) this.set(0);
  }
}

export function finite(value: number): number {
  if (!Number.isFinite(value))
    throw new TypeError(
      `tqdm: a count must be a finite number, not ${typeof value === "number" ? value : `a ${typeof value}`}`,
    );
  return value;
}
