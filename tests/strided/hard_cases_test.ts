// Inputs on which other libraries go wrong. Each runs short, and again spread through a long array
// of NaN, so that lanes, tails and block merges all meet it.

import assert from "node:assert/strict";
import * as s from "../../mod.ts";
import { assertClose, assertSameBits } from "../support/assert.ts";
import { onEachSetup } from "../support/backends.ts";
import { series } from "../support/series.ts";

function inEachLayout(values: number[], body: (x: Float64Array, where: string) => void): void {
  onEachSetup((setup) => {
    body(Float64Array.from(values), setup);
    for (const distance of [1, 16, 33, 4096]) {
      const x = new Float64Array(values.length * distance + 37).fill(NaN);
      values.forEach((value, i) => x[i * distance] = value);
      body(x, `${setup}, ${distance} apart`);
    }
  });
}

Deno.test("sums keep infinities, overflow cleanly, and lose nothing to cancellation", () => {
  const cases: [number[], number][] = [
    [[Infinity, 1], Infinity],
    [[Infinity, -Infinity], NaN],
    [[1e308, 1e308], Infinity],
    [[1e308, 1e308, -Infinity], -Infinity],
    [[1e308, 1e308, -1e308], 1e308],
    [[1, 1e100, 1, -1e100], 2],
  ];
  for (const [values, sum] of cases) {
    inEachLayout(values, (x, where) => {
      assertSameBits(s.dnannsum(x), [sum, values.length], where);
      assertSameBits([s.dnansum(x), s.summarize(x).sum], [sum, sum], where);
    });
  }
});

Deno.test("a sum of magnitudes with an infinity, or past overflow, is infinite", () => {
  for (const values of [[-Infinity, Infinity], [1e308, -1e308]]) {
    inEachLayout(values, (x, where) => {
      const sums = [s.dnanasum(x), s.dnanasumors(x), s.dasum(x.map((v) => v || 0))];
      assertSameBits(sums, [Infinity, Infinity, Infinity], where);
    });
  }
});

Deno.test("the mean of equal values is that value, and their variance 0", () => {
  for (const value of [1e308, -Number.MAX_VALUE, 0.1, 5e-324]) {
    inEachLayout([value, value, value], (x, where) => {
      const { mean, variance, midrange } = s.summarize(x);
      assertSameBits([s.nanmean(x), mean, midrange], [value, value, value], where);
      assertSameBits([s.nanvariance(x), variance], [0, 0], where);
    });
  }
});

Deno.test("the mean of equal values is that value past 2^27 of them", () => {
  const x = new Float64Array(1).fill(10 / 13);
  for (const backend of ["typescript", "native"] as const) {
    s.configure({ backend });
    assert.equal(s.nanmean(402_776_634, x, 0), 10 / 13, backend);
  }
});

Deno.test("a standard deviation is right where the variance is out of range", () => {
  for (const unit of [1e200, 1e-200]) {
    inEachLayout([unit, 2 * unit, 3 * unit], (x, where) => {
      assertClose(s.nanstdev(x), unit, 1e-15, 0, where);
      assert.equal(s.nanvariance(x), unit * unit, where);
    });
  }
});

Deno.test("float32 totals do not stop growing", () => {
  const ones = new Float32Array(2 ** 25).fill(1);
  onEachSetup((setup) => assertSameBits([s.snanmean(ones), s.sasum(ones)], [1, 2 ** 25], setup));
});

Deno.test("no starting value leaks into an extremum", () => {
  inEachLayout([NaN], (x, where) => {
    assertSameBits([s.nanmax(x), s.nanmin(x), s.nanrange(x)], [NaN, NaN, NaN], where);
  });
  for (const value of [-Infinity, Infinity]) {
    inEachLayout([value, NaN], (x, where) => {
      for (const array of [x, Float32Array.from(x)]) {
        assertSameBits(
          [s.nanmax(array), s.nanmin(array), s.nanrange(array)],
          [value, value, 0],
          where,
        );
      }
    });
  }
  onEachSetup((setup) => {
    const x = new Float64Array(200).fill(-Infinity).fill(0, 198).fill(1, 199);
    assertSameBits(s.cumax(x), x, setup);
    assertSameBits(s.cumax([-Infinity, 0, 1]), [-Infinity, 0, 1], setup);
    assertSameBits(s.cumin(x.map((v) => -v)), x.map((v) => -v), setup);
  });
});

Deno.test("-0 is below +0 at every length and position", () => {
  onEachSetup((setup) => {
    for (const Type of [Float64Array, Float32Array]) {
      for (let n = 2; n <= 140; n++) {
        for (let at = 0; at < n; at++) {
          for (const odd of [0, -0]) {
            const x = new Type(n).fill(-odd).fill(odd, at, at + 1);
            const scanned = (Object.is(odd, 0) ? s.cumax : s.cumin)(x);
            assertSameBits([s.nanmin(x), s.nanmax(x)], [-0, 0], `${setup}, ${at} of ${n}`);
            assertSameBits(scanned, x.fill(odd, at), `${setup}, ${at} of ${n}`);
          }
        }
      }
    }
  });
});

Deno.test("the same values give the same bits at any address", () => {
  const values = series({ shape: "allMagnitudes", gaps: 0, seed: 1 }, 9001);
  const results = (x: Float64Array) => [s.dasum(x), s.dnansum(x), s.dnanvariance(x)];
  onEachSetup((setup) => {
    for (let shift = 1; shift <= 8; shift++) {
      const moved = new Float64Array(values.length + shift).subarray(shift);
      moved.set(values);
      assertSameBits(results(moved), results(values), setup);
    }
  });
});
