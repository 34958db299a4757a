import assert from "node:assert/strict";
import fc from "fast-check";
import { NativeKernel } from "../../lib/native/kernel.ts";
import * as s from "../../mod.ts";
import { assertClose, assertSameBits } from "../support/assert.ts";
import { ISAS, onEachSetup } from "../support/backends.ts";
import { exactMean, exactStdev, exactSum, exactVariance } from "../support/exact.ts";
import { check, known, RECIPES, recipes, series, withAccessors } from "../support/series.ts";

const U = Number.EPSILON / 2;

const withCorrection = (f: s.Spread) => ({
  ndarray: (N: number, x: s.NumericArray, stride: number, offset: number) =>
    f.ndarray(N, 1, x, stride, offset),
});

/** By kernel: the any-array, float64 and float32 names. */
const FAMILIES = {
  asum: [s.gasum, s.dasum, s.sasum],
  nanasum: [s.gnanasum, s.dnanasum, s.snanasum],
  nanasumors: [s.dnanasumors],
  nansum: [s.gnansum, s.dnansum, s.snansum],
  nanmean: [s.nanmean, s.dnanmean, s.snanmean],
  nanmin: [s.nanmin, s.dnanmin, s.snanmin],
  nanmax: [s.nanmax, s.dnanmax, s.snanmax],
  nanrange: [s.nanrange, s.dnanrange, s.snanrange],
  nanvariance: [s.nanvariance, s.dnanvariance, s.snanvariance].map(withCorrection),
  nanstdev: [s.nanstdev, s.dnanstdev, s.snanstdev].map(withCorrection),
};

function everything(N: number, x: s.NumericArray, stride: number, offset: number): number[] {
  return [
    ...Object.values(FAMILIES).map(([f]) => f.ndarray(N, x, stride, offset)),
    ...s.gnannsum.ndarray(N, x, stride, offset, [0, 0], 1, 0),
    ...Object.values(s.summarize.ndarray(N, x, stride, offset)),
  ];
}

const lengths = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 200 }) },
  fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: -33, max: 33 }))
    .map(([blocks, more]) => blocks * 4096 + more),
);

Deno.test("each reduction is within its bound of exact arithmetic", () => {
  s.configure({ backend: "native" });
  check(fc.tuple(recipes, lengths), 500, ([recipe, n]) => {
    const x = series(recipe, n), values = known(x), count = values.length;
    const magnitudes = exactSum(values.map(Math.abs));
    assertClose(s.dnanasum(x), magnitudes, 170 * U);
    assertClose(s.dasum(x), count < n ? NaN : magnitudes, 170 * U);
    assert.equal(s.dnanasumors(x), values.reduce((sum, value) => sum + Math.abs(value), 0));

    assertSameBits([s.dnansum(x), s.dnanmean(x)], [exactSum(values), exactMean(values)]);
    assert.equal(s.dnannsum(x)[1], count);
    for (const correction of [0, 1]) {
      const [variance, stdev] = [s.dnanvariance, s.dnanstdev].map((f) => f(n, correction, x, 1));
      assertClose(variance, exactVariance(values, correction), 3e-14, Number.MIN_VALUE);
      assertClose(stdev, exactStdev(values, correction), 3e-14, Number.MIN_VALUE);
    }

    const [min, max] = count ? [Math.min(...values), Math.max(...values)] : [NaN, NaN];
    assertSameBits([s.dnanmin(x), s.dnanmax(x), s.dnanrange(x)], [
      min,
      max,
      min === max ? 0 : max - min,
    ]);
    assert.deepEqual(s.summarize(x), {
      count,
      nanCount: n - count,
      sum: s.dnansum(x),
      mean: s.dnanmean(x),
      variance: s.dnanvariance(x),
      stdev: s.dnanstdev(x),
      min,
      max,
      range: s.dnanrange(x),
      midrange: s.summarize(x).midrange,
    });
    assertClose(s.summarize(x).midrange, count ? exactMean([min, max]) : NaN, 0);
  });
});

Deno.test("all setups give the same bits, at any stride and offset, in either precision", () => {
  const walks = fc.tuple(
    recipes,
    lengths,
    fc.integer({ min: -3, max: 3 }),
    fc.nat(9),
    fc.boolean(),
  );
  check(walks, 600, ([recipe, N, stride, margin, single]) => {
    const doubles = series(recipe, (N - 1) * Math.abs(stride) + 1 + 2 * margin);
    const x = single ? Float32Array.from(doubles) : doubles;
    const offset = stride < 0 ? x.length - 1 - margin : margin;
    const expected = everything(
      N,
      Array.from({ length: N }, (_, i) => x[offset + i * stride]),
      1,
      0,
    );
    onEachSetup((setup) => assertSameBits(everything(N, x, stride, offset), expected, setup));
  });
});

Deno.test("C gives the same bits at every length across the vector and block boundaries", () => {
  const near = (middle: number) => Array.from({ length: 140 }, (_, i) => middle - 69 + i);
  const kernels = Object.entries(FAMILIES).map(([name, [f]]) =>
    [new NativeKernel(name), f] as const
  );
  for (const n of [...near(70), ...near(4096), ...near(8192)]) {
    const doubles = series(RECIPES[n % RECIPES.length], n);
    for (const x of [doubles, Float32Array.from(doubles)]) {
      s.configure({ backend: "typescript" });
      const expected = kernels.map(([, f]) => f.ndarray(n, x, 1, 0));
      for (const isa of ISAS) {
        s.configure({ backend: "native", isa });
        // The kernels themselves, since the public functions keep short inputs in TypeScript.
        const actual = kernels.map(([kernel]) => kernel.reduce(n, x, 1, 0, 1)!);
        assertSameBits(actual, expected, `on ${isa}, n = ${n}`);
      }
    }
  }
});

Deno.test("the bits do not depend on the number of threads", () => {
  for (const shape of ["spikes", "nearOverflow"]) {
    const x = series({ shape, gaps: 0.01, seed: 2 }, 2_200_003);
    s.configure({ backend: "typescript" });
    const expected = everything(x.length, x, 1, 0);
    for (const threads of [1, 2, 3, 64]) {
      s.configure({ backend: "native", threads });
      assertSameBits(everything(x.length, x, 1, 0), expected, `with ${threads}`);
    }
  }
});

Deno.test("every name gives its family's result on every kind of array", () => {
  s.configure({ backend: "native" });
  for (const n of [5, 100, 5000]) {
    const values = Array.from({ length: n }, (_, i) => (i * i) % 101 - 50);
    const arrays = [
      values,
      Float64Array.from(values),
      Float32Array.from(values),
      Int8Array.from(values),
      withAccessors(values),
      { ...values, length: n },
    ];
    for (const [name, family] of Object.entries(FAMILIES)) {
      const expected = family[0].ndarray(n, values, 1, 0);
      for (const x of arrays) {
        const wanted = [expected, expected, Math.fround(expected)].slice(0, family.length);
        assertSameBits(family.map((f) => f.ndarray(n, x, 1, 0)), wanted, name);
      }
    }
  }
});

Deno.test("a negative stride starts at the far end, and 0 repeats one element", () => {
  const x = [1e17, 9, 1, 9, 1, 9, 1];
  assert.equal(s.dnanasumors(4, [1, 1, 1, 2 ** 53], 1), 2 ** 53 + 4);
  assert.equal(s.dnanasumors(4, [1, 1, 1, 2 ** 53], -1), 2 ** 53);
  assert.equal(s.nanmin(3, x, -2), 1);
  assert.equal(s.nanvariance(2, 0, [1, 3, 100], -1), 1);
  assert.equal(s.gnansum(1000, [0.5], 0), 500);
  assert.equal(s.dasum.ndarray(1000, Float64Array.of(-2), 0, 0), 2000);
  assert.deepEqual(s.gnannsum(2, [3, 4], 1, [0, 0, 0], -2), [2, 0, 7]);
});

Deno.test("an array whose accessor calls the library is read rightly", () => {
  for (const length of [3, 5000]) {
    const rowSums = { length, get: (i: number) => s.gnansum([i, i, 1]), set() {} };
    assert.equal(s.gnansum(rowSums), length ** 2);
  }
});
