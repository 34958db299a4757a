// The values that stdlib's manual states for these calls.

import assert from "node:assert/strict";
import * as s from "../../mod.ts";
import { assertSameBits } from "../support/assert.ts";

const f64 = (...values: number[]) => Float64Array.from(values);
const fromSecond = (...values: number[]) => f64(...values).subarray(1);

Deno.test("dasum and gasum give stdlib's stated values", () => {
  for (const [asum, make] of [[s.dasum, f64], [s.gasum, Array.of<number>]] as const) {
    const x = make(-2, 1, 3, -5, 4, 0, -1, -3), alternating = [1, -2, 3, -4, 5, -6];
    assert.deepEqual([asum(8, x, 1), asum(4, x, 2), asum.ndarray(8, x, 1, 0)], [19, 10, 19]);
    assert.equal(asum(3, fromSecond(...alternating), 2), 12);
    assert.equal(asum.ndarray(3, make(...alternating), 1, 3), 15);
    assert.equal(asum.ndarray(3, make(...alternating), -1, 5), 15);
    assert.deepEqual([asum(0, x, 1), asum(-1, x, 1), asum(8, x, 0), asum(8, x, -1)], [0, 0, 0, 0]);
  }
});

Deno.test("dnanasum and dnanasumors give stdlib's stated values", () => {
  for (const sum of [s.dnanasum, s.dnanasumors]) {
    const shifted = [2, 1, NaN, -2, -2, 2, 3, 4];
    assert.equal(sum(4, f64(1, -2, NaN, 2), 1), 5);
    assert.equal(sum(4, f64(1, 2, NaN, -7, NaN, 3, 4, 2), 2), 5);
    assert.equal(sum(4, fromSecond(...shifted), 2), 9);
    assert.equal(sum.ndarray(4, f64(1, -2, NaN, 2), 1, 0), 5);
    assert.equal(sum.ndarray(4, f64(...shifted), 2, 1), 9);
  }
});

Deno.test("dnannsum gives stdlib's stated values", () => {
  const x = f64(1, -2, NaN, 2), shifted = [2, 1, NaN, -2, -2, 2, 3, 4];
  assertSameBits(s.dnannsum(4, x, 1, f64(0, 0), 1), [1, 3]);
  assertSameBits(s.dnannsum(4, f64(1, 2, NaN, -7, NaN, 3, 4, 2), 2, f64(0, 0), 1), [5, 2]);
  assertSameBits(s.dnannsum(4, fromSecond(...shifted), 2, f64(0, 0, 0, 0).subarray(2), 1), [5, 4]);
  assertSameBits(s.dnannsum.ndarray(4, x, 1, 0, f64(0, 0), 1, 0), [1, 3]);
  assertSameBits(s.dnannsum.ndarray(4, f64(...shifted), 2, 1, f64(0, 0, 0, 0), 2, 1), [0, 5, 0, 4]);
});

Deno.test("the maxima and ranges give stdlib's stated values", () => {
  const x = [1, -2, NaN, 2], shifted = [2, 1, -2, -2, 3, 4, NaN, NaN];
  const ofTyped = (f: s.Reduction) => [
    f(4, f64(...x), 1),
    f(4, f64(1, 2, -7, -2, 4, 3, NaN, NaN), 2),
    f(4, fromSecond(...shifted), 2),
    f.ndarray(4, f64(...x), 1, 0),
    f.ndarray(4, f64(...shifted), 2, 1),
  ];
  const ofPlain = (f: s.Reduction) => [
    f(4, x, 1),
    f(5, [1, 2, 2, -7, -2, 3, 4, 2, NaN, NaN], 2),
    f(4, fromSecond(2, 1, 2, -2, -2, NaN, NaN, 4), 2),
    f.ndarray(4, x, 1, 0),
    f.ndarray(5, [2, 1, 2, -2, -2, NaN, NaN, 2, 3, 4], 2, 1),
  ];
  assert.deepEqual(ofTyped(s.dnanmax), [2, 4, 4, 2, 4]);
  assert.deepEqual(ofTyped(s.dnanrange), [4, 11, 6, 4, 6]);
  assert.deepEqual(ofPlain(s.nanmax), [2, 4, 4, 2, 4]);
  assert.deepEqual(ofPlain(s.nanrange), [4, 6, 6, 4, 6]);
});

Deno.test("nanmean gives stdlib's stated values", () => {
  const shifted = [2, 1, 2, -2, -2, 2, 3, 4, NaN];
  assert.equal(s.nanmean(4, [1, -2, NaN, 2], 1), 1 / 3);
  assert.equal(s.nanmean(4, [1, 2, 2, -7, -2, 3, 4, 2, NaN], 2), 1.25);
  assert.equal(s.nanmean(4, fromSecond(...shifted), 2), 1.25);
  assert.equal(s.nanmean.ndarray(4, [1, -2, NaN, 2], 1, 0), 1 / 3);
  assert.equal(s.nanmean.ndarray(4, shifted, 2, 1), 1.25);
});

Deno.test("the scans give stdlib's stated values", () => {
  const ofMax = [[1, 1, 2], [1, 2, 2, 4], [4, 4, 4, 4], [4, 2, 1, 1]];
  const stated = [
    [s.cumax, ofMax],
    [s.dcumax, ofMax],
    [s.cumin, [[1, -2, -2], [1, 1, -2, -2], [4, 2, -2, -2], [-2, -2, -2, 1]]],
    [s.cuminabs, [[1, 1, 1], [1, 1, 1, 1], [4, 2, 2, 1], [1, 1, 1, 1]]],
  ] as const;
  for (const [scan, [plain, everyOther, backwards, intoEnd]] of stated) {
    const make = scan === s.dcumax ? f64 : Array.of<number>;
    const zeros = () => make(0, 0, 0, 0, 0, 0, 0, 0), shifted = [2, 1, 2, -2, -2, 2, 3, 4];
    assertSameBits(scan(3, make(1, -2, 2), 1, make(0, 0, 0), 1), plain);
    assertSameBits(scan.ndarray(3, make(1, -2, 2), 1, 0, make(0, 0, 0), 1, 0), plain);
    assertSameBits(scan(4, make(1, 2, 2, -7, -2, 3, 4, 2), 2, zeros(), 1), [
      ...everyOther,
      0,
      0,
      0,
      0,
    ]);
    const y = new Float64Array(8);
    scan(4, fromSecond(...shifted), -2, y.subarray(3), 1);
    assertSameBits(y, [0, 0, 0, ...backwards, 0]);
    assertSameBits(scan.ndarray(4, make(...shifted), 2, 1, zeros(), -1, 7), [
      0,
      0,
      0,
      0,
      ...intoEnd,
    ]);
  }
});
