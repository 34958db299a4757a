// Prints a hash of the bits of each array function's results, and the back end that gave them.

import * as core from "@stridewise/core";
import { arrayCalls, numbersIn, type Operands } from "../../support/array_calls.ts";
import { seededRandom } from "../../support/random.ts";

const random = seededRandom();

/** Made by arithmetic alone: engines differ in the last bit of `Math.sin` and `**`. */
function seriesOf(length: number, value: () => number, gaps: number): Float64Array {
  return Float64Array.from({ length }, () => random() < gaps ? NaN : value());
}

const SHAPES = [
  () => 2 * random() - 1,
  () => 1e9 + random(),
  () => (random() - 0.5) * Number(`1e${Math.floor(60 * random()) - 30}`),
];

const inputs = [9, 300, 5003].flatMap((length) =>
  SHAPES.flatMap((shape, i): Operands[] => {
    let now = 0;
    const times = seriesOf(length, () => now += Math.floor(3 * random()), 0);
    const [x, y] = [0, 1].map(() => seriesOf(length, shape, i === 1 ? 0 : 0.1));
    return i > 0
      ? [{ x, y, times }]
      : [x, Float32Array.from(x), [...x]].map((x) => ({ x, y, times }));
  })
);

/** FNV-1a by words, with all NaNs as one. */
function hashOf(numbers: number[]): number {
  const doubles = Float64Array.from(numbers), words = new Int32Array(doubles.buffer);
  let hash = 0x811c9dc5;
  words.forEach((word, i) => {
    hash = Math.imul(hash ^ (Number.isNaN(doubles[i >> 1]) ? -1 : word), 0x01000193);
    hash ^= hash >>> 15;
  });
  return hash;
}

const digest = Object.fromEntries(
  arrayCalls(core).map(({ label, run }) => [
    label,
    hashOf(inputs.map((operands) => hashOf(numbersIn(run(operands))))),
  ]),
);
console.log(JSON.stringify({ digest, backend: core.backend() }));
