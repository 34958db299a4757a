// Quantiles, places of extrema and counts, against sorting and plain loops.

import assert from "node:assert/strict";
import fc from "fast-check";
import { nancount } from "../../lib/strided/order/count.ts";
import { nanargmax, nanargmin } from "../../lib/strided/order/place.ts";
import { nanmedian } from "../../lib/strided/order/quantile.ts";
import { assertSameBits } from "../support/assert.ts";
import { onEachSetup } from "../support/backends.ts";
import { exactMean } from "../support/exact.ts";
import { check, known, recipes, series } from "../support/series.ts";

Deno.test("medians, counts and places are those of the sorted values", () => {
  const lengths = fc.oneof(fc.nat(40), fc.nat(3000), fc.nat(30_000));
  check(fc.tuple(recipes, lengths), 400, ([recipe, N]) => {
    const x = series(recipe, N), sorted = Float64Array.from(known(x)).sort(), n = sorted.length;
    const [low, high] = [sorted[(n - 1) >> 1], sorted[n >> 1]];
    const median = n === 0
      ? NaN
      : low === high
      ? Object.is(low, high) ? low : 0
      : exactMean([low, high]);
    const places = [sorted[0], sorted[n - 1]].map((v) => x.findIndex((w) => Object.is(v, w)));
    onEachSetup((name) => {
      assertSameBits([nanmedian(x)], [median], name);
      assert.deepEqual([nanargmin(x), nanargmax(x), nancount(x)], [...places, n], name);
    });
  });
});
