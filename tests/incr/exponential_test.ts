import assert from "node:assert/strict";
import fc from "fast-check";
import { increwmean, increwstdev, increwvariance } from "../../lib/incr/mod.ts";
import { assertClose } from "../support/assert.ts";
import { fromUnits, toUnits } from "../support/exact.ts";
import { SEED, seededRandom } from "../support/random.ts";
import { make, WEIGHTED } from "./kinds.ts";
import { allStreams, assertStatistics, type Expected, HUGE, spreadOf, streams } from "./oracle.ts";

/** The defining recursion, in fixed point with 1,074 binary places. */
function* recursion(stream: number[], alpha: number): Generator<Expected> {
  const [weight, rest] = [toUnits(alpha), toUnits(1) - toUnits(alpha)];
  let [mean, squares, size] = [toUnits(stream[0]), 0n, Math.abs(stream[0])];
  for (const x of stream) {
    const deviation = toUnits(x) - mean;
    mean += weight * deviation / toUnits(1);
    squares = rest * (squares + (weight * deviation ** 2n >> 1074n)) >> 1074n;
    size = (1 - alpha) * size + alpha * Math.abs(x);
    yield { mean: [fromUnits(mean), 0, 4e-15 * size], ...spreadOf(squares, 1n, 1e-13) };
  }
}

function assertFollowsRecursion(stream: number[], alpha: number): void {
  const [mean, variance, stdev] = [increwmean(alpha), increwvariance(alpha), increwstdev(alpha)];
  let i = 0;
  for (const expected of recursion(stream, alpha)) {
    const x = stream[i++];
    assertStatistics({ mean: mean(x), variance: variance(x), stdev: stdev(x) }, expected, `${i}`);
  }
}

/** The last mean, variance and standard deviation. */
function last(alpha: number, stream: number[], skipNaN = false): unknown[] {
  return WEIGHTED.map((kind) =>
    stream.map(((acc) => (x: number) => acc(x))(make(kind, { alpha, skipNaN }))).at(-1)
  );
}

const alphas = fc.constantFrom(1e-9, 0.01, 0.3, 0.5, 0.7, 0.999999);

Deno.test("the weighted statistics follow their recursion, up to values near overflow", () => {
  fc.assert(
    fc.property(fc.oneof(streams(), streams(...HUGE)), alphas, (stream, alpha) => {
      fc.pre(stream.length > 0);
      assertFollowsRecursion(stream, alpha);
    }),
    { seed: SEED, numRuns: 400 },
  );
});

Deno.test("the weighted variance stays accurate over a long stream at an offset of 1e9", () => {
  const random = seededRandom();
  const stream = Array.from({ length: 5000 }, () => 1e9 + random() / 1000);
  for (const alpha of [1e-6, 0.01, 0.9]) assertFollowsRecursion(stream, alpha);
});

Deno.test("a weighted variance that has overflowed comes back as it decays", () => {
  const stream = [1e308, -1e308, ...Array.from({ length: 2200 }, (_, i) => i % 2)];
  assert.equal(increwvariance(0.5).pushAll(stream.slice(0, 2)), Infinity);
  assertFollowsRecursion(stream, 0.5);
});

Deno.test("a constant stream stays constant, with a variance of 0", () => {
  for (const alpha of [0, 0.1, 0.5, 0.9, 1]) {
    for (const x of [0.1, -0, 0, 1e9 + 0.3, Number.MAX_VALUE, Number.MIN_VALUE]) {
      assert.deepEqual(last(alpha, new Array(50).fill(x)), [x, 0, 0]);
    }
  }
});

Deno.test("the weighted mean reaches a new level, however small its steps", () => {
  assert.equal(last(0.001, [1e9, ...new Array(50_000).fill(1e9 + 1)])[0], 1e9 + 1);
});

Deno.test("alpha = 1 gives the last value and alpha = 0 the first", () => {
  fc.assert(
    fc.property(allStreams(), (stream) => {
      const counted = stream.filter((x) => !Number.isNaN(x));
      fc.pre(counted.length > 0);
      for (const [alpha, x] of [[0, counted[0]], [1, counted.at(-1)!]]) {
        const spread = Number.isFinite(x) ? 0 : NaN;
        assert.deepEqual(last(alpha, stream, true), [x, spread, spread]);
      }
    }),
    { seed: SEED, numRuns: 300 },
  );
});

Deno.test("an infinity stays in the weighted mean, and makes the variance NaN for good", () => {
  for (const alpha of [0.1, 0.5, 0.9]) {
    assert.deepEqual(last(alpha, [Infinity]), [Infinity, NaN, NaN]);
    assert.deepEqual(last(alpha, [Infinity, 1]), [Infinity, NaN, NaN]);
    assert.deepEqual(last(alpha, [1, -Infinity, 2, -Infinity, 3]), [-Infinity, NaN, NaN]);
    assert.deepEqual(last(alpha, [Infinity, -Infinity, 1]), [NaN, NaN, NaN]);
  }
});

Deno.test("a NaN is for good at any alpha, unless it is skipped", () => {
  for (const alpha of [0, 0.25, 0.75, 1]) {
    for (const stream of [[NaN], [NaN, 1, 2], [1, NaN, 2, 3]]) {
      assert.deepEqual(last(alpha, stream), [NaN, NaN, NaN]);
    }
    assert.deepEqual(last(alpha, [NaN, NaN], true), [NaN, NaN, NaN]);
    assert.deepEqual(last(alpha, [NaN, 1, NaN, 5, 2, NaN], true), last(alpha, [1, 5, 2]));
  }
  assertClose(last(0.25, [8, NaN, 4], true)[1] as number, 3, 0);
});

Deno.test("the weighted variance does not stall short of its limit under a small alpha", () => {
  for (const [alpha, offset] of [[1e-5, 0], [1e-4, 1e15]]) {
    // On 0, 1, 2, ... the deviation tends to 1 / alpha.
    const ramp = Float64Array.from({ length: 40 / alpha }, (_, i) => offset + i);
    assertClose(increwvariance(alpha).pushAll(ramp)!, (1 - alpha) / alpha / alpha, 3e-14);
  }
  const huge = Float64Array.from({ length: 4e5 }, (_, i) => i * 2 ** 600);
  assertClose(increwstdev(1e-4).pushAll(huge)!, Math.sqrt(1 - 1e-4) * 1e4 * 2 ** 600, 3e-14);
});

Deno.test("what decays to nothing reaches 0, and does not stick in the subnormals", () => {
  for (const alpha of [5e-4, 0.1, 0.5, 0.7]) {
    for (const [first, level] of [[5, 7], [1, 0], [-1, 0]]) {
      const stream = new Float64Array(800 / alpha).fill(level).fill(first, 0, 1);
      const results = WEIGHTED.map((kind) => make(kind, { alpha }).pushAll(stream));
      assert.deepEqual(results, [level, 0, 0], `${first}, then ${level}, under ${alpha}`);
    }
  }
});

Deno.test("a tiny alpha brings a square that overflows back into range", () => {
  assertClose(increwvariance(1e-300).pushAll([0, 2e154])!, 4e8, 3e-16);
  for (const alpha of [1e-300, 1e-100, 1e-20]) {
    assertFollowsRecursion([0, 2e154, 1, -3e160, 1e300, 0, 1e308, -1e308], alpha);
  }
});

Deno.test("a mean of zeros is -0 only if all of them are", () => {
  for (const alpha of [1e-4, 0.25, 0.5, 0.75]) {
    const means = [[-0, 0], [0, -0], [-0, 0, -0], [-0, -0]].map((zeros) => last(alpha, zeros)[0]);
    assert.deepEqual(means, [0, 0, 0, -0]);
  }
});
