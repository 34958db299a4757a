// Which places a window holds. The extrema of 0, 1, 2, ... are its first place and its last.

import * as s from "../../mod.ts";
import { assertSameBits } from "../support/assert.ts";
import { onEachSetup } from "../support/backends.ts";
import { check } from "../support/series.ts";
import { type WindowCall, windowCalls, windowValues } from "./window_oracle.ts";

function assertEdges({ n, W, options }: WindowCall): void {
  const x = Float64Array.from({ length: n }, (_, i) => i), valuesAt = windowValues(x, W, options);
  const windows = Array.from(x, (i) => valuesAt(i) ?? [NaN]);
  onEachSetup((setup) => {
    assertSameBits(s.movingMin(x, W, options), windows.map((places) => places[0]), setup);
    assertSameBits(s.movingMax(x, W, options), windows.map((places) => places.at(-1)!), setup);
  });
}

Deno.test("a window by count holds the places of its definition, centred or not", () => {
  check(windowCalls("count", 300), 300, assertEdges);
});

Deno.test("a window by time holds the places of its definition, for every closed and center", () => {
  check(windowCalls("time", 300), 800, assertEdges);
});
