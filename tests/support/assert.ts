import assert from "node:assert/strict";

/** Passes for the same value (NaN and infinities too), or within `relative` plus `absolute`. */
export function assertClose(
  actual: number,
  expected: number,
  relative: number,
  absolute = 0,
  context = "",
): void {
  if (Object.is(actual, expected)) return;
  const allowed = Number.isFinite(expected) ? relative * Math.abs(expected) + absolute : -1;
  if (!(Math.abs(actual - expected) <= allowed)) {
    assert.fail(`expected ${expected} within ${allowed}, got ${actual} ${context}`);
  }
}

/** Passes for equal lengths and equal bits, where all NaNs count as one. */
export function assertSameBits(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  context = "",
): void {
  assert.equal(actual.length, expected.length, `lengths differ ${context}`);
  for (let i = 0; i < actual.length; i++) {
    if (!Object.is(actual[i], expected[i])) {
      const [got, wanted] = [actual[i], expected[i]].map((value) => Deno.inspect(value));
      assert.fail(`element ${i}: expected ${wanted}, got ${got} ${context}`);
    }
  }
}
