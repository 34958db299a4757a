// How much of their weight the earlier values lose, and how much they keep. The two add up to 1, but
// each is right to its last digits however small it is. Only + - * / decide a bit, since `Math.exp`
// and `**` differ between engines.

/** 2^-x is 0 in doubles from here on. */
const UNDERFLOW = 1075;

/** e^z - 1 by its series, to under 2^-55 of itself for |z| up to ln(2) / 2. */
function expm1(z: number): number {
  const z2 = z * z, z4 = z2 * z2;
  const low = (1 / 2 + z * (1 / 6)) + z2 * (1 / 24 + z * (1 / 120));
  const middle = (1 / 720 + z * (1 / 5040)) + z2 * (1 / 40320 + z * (1 / 362880));
  const high = (1 / 3628800 + z * (1 / 39916800)) + z2 * (1 / 479001600 + z * (1 / 6227020800));
  return z + z2 * (low + z4 * (middle + z4 * high));
}

/** The twin of `decay` in csrc/kernels/weights/shares.h. */
export class Decay {
  lose = 0;
  keep = 1;

  /** Keeps 2^-halfLives. */
  overHalfLives(halfLives: number): void {
    const bounded = halfLives > 0 ? Math.min(halfLives, UNDERFLOW) : 0;
    const whole = (bounded + 0.5) | 0;
    let power = 1;
    for (let bits = whole, factor = 0.5; bits > 0; bits >>= 1, factor *= factor) {
      if (bits & 1) power *= factor;
    }
    const change = power * expm1((whole - bounded) * Math.LN2);
    this.lose = (1 - power) - change;
    this.keep = power + change;
  }

  /** That of `step` so many times over, by squaring. */
  overSteps(step: Decay, steps: number): void {
    let { lose, keep } = step;
    this.lose = 0;
    this.keep = 1;
    for (; steps > 0; steps = Math.floor(steps / 2)) {
      if (steps % 2 === 1) {
        this.lose += this.keep * lose;
        this.keep = this.lose < 0.5 ? 1 - this.lose : this.keep * keep;
      }
      lose += keep * lose;
      keep = lose < 0.5 ? 1 - lose : keep * keep;
    }
  }
}
