import assert from "node:assert/strict";
import fc from "fast-check";
import * as s from "../../mod.ts";
import { assertClose, assertSameBits } from "../support/assert.ts";
import { onEachSetup } from "../support/backends.ts";
import { fromUnits, toUnits } from "../support/exact.ts";
import { check, recipes, series } from "../support/series.ts";

const FUNCTIONS = [s.ewMean, s.ewVariance, s.ewStdev];
const alphas = fc.constantFrom(0, 1e-6, 0.01, 0.1, 0.3, 0.5, 0.75, 0.999, 1);

/** The recurrences in fixed point, with over a thousand bits below the least double. */
function exactWeighted(values: number[], alpha: number): [number, number][] {
  const one = toUnits(1), weight = toUnits(alpha);
  let mean = toUnits(values[0]) * one, variance = 0n;
  return values.map((value) => {
    const deviation = toUnits(value) * one - mean;
    mean += weight * deviation / one;
    variance = (one - weight) * (variance + weight * deviation ** 2n / one ** 3n) / one;
    return [fromUnits(mean, one), fromUnits(variance, one)];
  });
}

Deno.test("each result is that of exact arithmetic, and of its accumulator", () => {
  s.configure({ backend: "native" });
  check(fc.tuple(recipes, alphas), 300, ([recipe, alpha]) => {
    const x = series(recipe, 150), options = { skipNaN: true };
    const [means, variances, stdevs] = FUNCTIONS.map((f) => f(x, alpha, options));
    const accumulators = [s.increwmean, s.increwvariance, s.increwstdev].map((f) =>
      f(alpha, options)
    );
    const finite = [...x].filter(Number.isFinite);
    const exact = x.some((v) => Math.abs(v) === Infinity) ? [] : exactWeighted(finite, alpha);
    let counted = 0, scale = 0;
    x.forEach((value, i) => {
      if (!Number.isNaN(value)) counted++;
      if (Number.isFinite(value)) scale = Math.max(Math.abs(value), scale);
      const meanError = 1e-15 * scale + 100 * Number.MIN_VALUE;
      const [mean, variance, stdev] = accumulators.map((update) => update(value));
      assertClose(means[i], mean, 0, meanError, `mean ${i}`);
      assertClose(variances[i], variance, 1e-12, 1e-320, `variance ${i}`);
      assertClose(stdevs[i], stdev, 1e-12, 1e-160, `stdev ${i}`);
      if (exact[counted - 1] === undefined) return;
      assertClose(means[i], exact[counted - 1][0], 0, meanError, `exact mean ${i}`);
      assertClose(variances[i], exact[counted - 1][1], 1e-12, 1e-320, `exact variance ${i}`);
    });
  });
});

Deno.test("all setups give the same bits, into a new array or in place", () => {
  const options = fc.record({ skipNaN: fc.boolean(), minCount: fc.constantFrom(1, 5, 1e30) });
  check(fc.tuple(recipes, alphas, options), 400, ([recipe, alpha, options]) => {
    const x = series(recipe, 400);
    for (const f of FUNCTIONS) {
      let expected: Float64Array | undefined;
      onEachSetup((setup) => {
        const results = f(x, alpha, options), out = x.slice();
        assertSameBits(results, expected ??= results, setup);
        assertSameBits(f(out, alpha, { ...options, out }), expected, setup);
      });
    }
  });
});

Deno.test("spikes, infinities and NaN have their stated effects", () => {
  onEachSetup((setup) => {
    const last = (f: typeof s.ewMean, values: number[], alpha: number, skipNaN = false) =>
      f([...Array(20).fill(values[0]), ...values], alpha, { skipNaN }).at(-1);
    assert.equal(last(s.ewMean, [1e17, 1], 1), 1, setup);
    assert.equal(last(s.ewMean, [Infinity, 1], 1), 1, setup);
    assert.equal(last(s.ewMean, [Infinity, 1], 0.5), Infinity, setup);
    assert.equal(last(s.ewMean, [3, Infinity], 0), 3, setup);
    assert.equal(last(s.ewMean, [1e308, -1e308], 0.5), 0, setup);
    assert.equal(last(s.ewMean, [0.1], 0.3), 0.1, setup);
    assert.equal(last(s.ewVariance, [0.1], 0.3), 0, setup);
    for (const f of FUNCTIONS) {
      assert.equal(last(f, [NaN], 0.5), NaN, setup);
      for (const alpha of [0, 0.5, 1]) assert.equal(last(f, [1, NaN, 1], alpha), NaN, setup);
    }
    assert.equal(last(s.ewVariance, [NaN, 8, NaN, 4, NaN], 0.25, true), 3, setup);
    assertSameBits(s.ewMean([8, NaN, 4], 0.25, { skipNaN: true, minCount: 2 }), [NaN, NaN, 7]);
  });
});

Deno.test("a tiny alpha does not stall at a large offset", () => {
  const n = 200_000, alpha = 1e-6, x = new Float64Array(n + 1).fill(1e9 + 2 ** -6).fill(1e9, 0, 1);
  const expected = 1e9 - 2 ** -6 * Math.expm1(n * Math.log1p(-alpha));
  onEachSetup((setup) => assertClose(s.ewMean(x, alpha)[n], expected, 3e-16, 0, setup));
});

Deno.test("a variance that overflows decays back into range", () => {
  const values = [0, 1e200, ...Array(600).fill(0)];
  const expected = exactWeighted(values, 0.5).at(-1)![1];
  onEachSetup((setup) => {
    const results = s.ewVariance(values, 0.5);
    assert.equal(results[1], Infinity);
    assertClose(results.at(-1)!, expected, 1e-13, 0, setup);
  });
});
