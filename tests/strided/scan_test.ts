import assert from "node:assert/strict";
import fc from "fast-check";
import * as s from "../../mod.ts";
import { assertSameBits } from "../support/assert.ts";
import { onEachSetup } from "../support/backends.ts";
import { check, RECIPES, recipes, series, withAccessors } from "../support/series.ts";

const same = (value: number) => value;
const SCANS = [
  { names: [s.cumax, s.dcumax, s.scumax], pick: Math.max, key: same },
  { names: [s.cumin, s.dcumin, s.scumin], pick: Math.min, key: same },
  { names: [s.cumaxabs, s.dcumaxabs, s.scumaxabs], pick: Math.max, key: Math.abs },
  { names: [s.cuminabs, s.dcuminabs, s.scuminabs], pick: Math.min, key: Math.abs },
];

type Floats = Float64Array | Float32Array;
type Arguments = [number, Floats, number, number, Floats, number, number];

function plainLoop(
  { pick, key }: typeof SCANS[number],
  ...[N, x, strideX, i, y, strideY, j]: Arguments
): Floats {
  let best = key(x[i]);
  for (let k = 0; k < N; k++) y[j + k * strideY] = best = pick(best, key(x[i + k * strideX]));
  return y;
}

Deno.test("a whole-array scan is the plain loop, at every length", () => {
  for (const n of [...Array(150).keys(), 1023, 1024, 1025, 5000]) {
    for (const recipe of RECIPES.filter(({ gaps }) => gaps === 0).concat(RECIPES[1])) {
      const doubles = series(recipe, n), scan = SCANS[(n + recipe.seed) % 4];
      for (const x of [doubles, Float32Array.from(doubles)]) {
        const expected = plainLoop(scan, n, x, 1, 0, x.slice(), 1, 0);
        onEachSetup((setup) => assertSameBits(scan.names[0](x), expected, `${setup}, n = ${n}`));
      }
    }
  }
});

Deno.test("with skipNaN a gap repeats the result so far, which is NaN before the first value", () => {
  const lengths = fc.oneof(fc.nat(200), fc.integer({ min: 1000, max: 1200 }));
  const calls = fc.tuple(recipes, fc.constantFrom(...SCANS), lengths, fc.boolean());
  check(calls, 1000, ([recipe, { names: [scan], pick, key }, n, isSingle]) => {
    const x = isSingle ? Float32Array.from(series(recipe, n)) : series(recipe, n);
    let best = NaN;
    const expected = x.map((value) => {
      if (!Number.isNaN(value)) best = Number.isNaN(best) ? key(value) : pick(best, key(value));
      return best;
    });
    onEachSetup((setup) => assertSameBits(scan(x, { skipNaN: true }), expected, setup));
  });
  assert.deepEqual(s.cumax([null, 1, NaN, 3, 2], { skipNaN: true }), [NaN, 1, 1, 3, 3]);
});

Deno.test("any strides, offsets and overlap give what the plain loop gives", () => {
  const strides = fc.oneof(fc.constant(1), fc.integer({ min: -2, max: 2 }));
  const walk = fc.record({ stride: strides, margin: fc.nat(40) });
  const lengths = fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1000, max: 1200 }));
  const calls = fc.tuple(recipes, fc.constantFrom(...SCANS), lengths, walk, walk, fc.nat(3));
  check(calls, 1500, ([recipe, scan, N, from, to, flags]) => {
    const values = series(recipe, 2 * N + 80);
    const start = ({ stride, margin }: typeof from) =>
      stride < 0 ? values.length - 1 - margin : margin;
    const run = (f: (...args: Arguments) => Floats) => {
      const x = flags & 1 ? Float32Array.from(values) : values.slice();
      return f(
        N,
        x,
        from.stride,
        start(from),
        flags & 2 ? x.subarray() : x.slice(),
        to.stride,
        start(to),
      );
    };
    const expected = run((...args) => plainLoop(scan, ...args));
    onEachSetup((setup) => assertSameBits(run(scan.names[1].ndarray), expected, setup));
  });
});

Deno.test("a scan may be in place", () => {
  onEachSetup((setup) => {
    for (const scan of SCANS) {
      const x = series({ shape: "falling", gaps: 0, seed: 3 }, 3000);
      const expected = plainLoop(scan, 3000, x, 1, 0, x.slice(), 1, 0);
      assert.equal(scan.names[1](3000, x, 1, x, 1), x);
      assertSameBits(x, expected, setup);
    }
  });
});

Deno.test("every name takes every kind of array, and returns the kind it promises", () => {
  const values = [3, -7, 2, 9];
  for (const scan of SCANS) {
    const [any, d, single] = scan.names;
    const expected = plainLoop(scan, 4, Float64Array.from(values), 1, 0, new Float64Array(4), 1, 0);
    assert.deepEqual(any(values), [...expected]);
    assert.deepEqual(any(Float32Array.from(values)), Float32Array.from(expected));
    assert.deepEqual(any(Int8Array.from(values)), expected);
    assert.deepEqual(any(withAccessors(values)), expected);
    assert.deepEqual(d(values), expected);
    assert.deepEqual(single(values), Float32Array.from(expected));
    const written = [0, 0, 0, 0];
    any(4, values, 1, withAccessors(written), 1);
    assert.deepEqual(written, [...expected]);
  }
  const mixed = s.dcumax(100, new Float32Array(100).fill(2), 1, new Float64Array(100), 1);
  assert.deepEqual(mixed, new Float64Array(100).fill(2));
});
