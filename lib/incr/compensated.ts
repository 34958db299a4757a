// Arithmetic on a sum kept as `high + low`, where `low` gathers what rounding took from `high`.

/** Finite values times this cannot overflow a sum, nor the splitting in `divide`. */
export const SUM_SCALE = 2 ** -64;

/** Finite values times this cannot overflow a sum of squared deviations. */
export const DEVIATION_SCALE = 2 ** -600;

/** What rounding took from `sum = a + b`, exactly (Knuth's TwoSum). NaN if anything overflows. */
export function additionError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return (a - (sum - share)) + (b - share);
}

/**
 * `(high + low) / count` within 0.501 ulp, so the mean of equal values is that value. A 16-bit
 * estimate times a count below 2^37 is exact, which makes the remainder exact. NaN above 2^986.
 */
export function divide(high: number, low: number, count: number): number {
  const rough = (high + low) * (1 / count); // this division need not wait for the sum
  const spread = rough * 137438953473; // 2^37 + 1
  const estimate = spread - (spread - rough);
  return estimate + (high - estimate * count + low) / count;
}
