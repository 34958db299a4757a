// Test data with the features on which formulas break.

import fc from "fast-check";
import { SEED, seededRandom } from "./random.ts";

type Source = (random: () => number, index: number) => number;

const pick = (random: () => number, values: number[]) =>
  values[Math.floor(random() * values.length)];

const SHAPES: Record<string, Source> = {
  noise: (random) => random() * 2 - 1,
  offset: (random) => 1e9 + random(),
  lastBits: (random) => 1 + Math.floor(random() * 3) * Number.EPSILON,
  spikes: (random) => random() < 0.02 ? pick(random, [1e17, -1e17]) : random(),
  allMagnitudes: (random) => (random() - 0.5) * 10 ** (random() * 60 - 30),
  rising: (random, i) => i + random() / 2,
  falling: (random, i) => -i + 3 * random(),
  runs: (_, i) => 0.1 * Math.floor(i / 97),
  levels: (random) => Math.floor(random() * 4),
  zeros: (random) => pick(random, [0, -0]),
  mostlyPlusZero: (random) => random() < 0.01 ? -0 : pick(random, [0, 1]),
  mostlyMinusZero: (random) => random() < 0.01 ? 0 : pick(random, [-0, -1]),
  subnormal: (random) => Math.floor(random() * 2000 - 1000) * Number.MIN_VALUE,
  tiny: (random) => random() * 1e-170,
  nearOverflow: (random) => random() < 0.1 ? (random() * 2 - 1) * Number.MAX_VALUE : random(),
  squaresOverflow: (random) => random() * 1e154,
  infinities: (random) => random() < 0.01 ? pick(random, [Infinity, -Infinity]) : random(),
  onlyInfinities: (random) => random() < 0.99 ? -Infinity : Infinity,
};

export interface Recipe {
  shape: string;
  /** The share of NaN. */
  gaps: number;
  seed: number;
}

export const RECIPES: Recipe[] = Object.keys(SHAPES).flatMap((shape, seed) =>
  [0, 0.1].map((gaps) => ({ shape, gaps, seed }))
);

export const recipes: fc.Arbitrary<Recipe> = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  gaps: fc.constantFrom(0, 0, 0.002, 0.1, 0.1, 0.9, 1),
  seed: fc.nat(),
});

export function series({ shape, gaps, seed }: Recipe, length: number): Float64Array {
  const random = seededRandom(seed);
  const values = new Float64Array(length);
  const bits = new BigUint64Array(values.buffer);
  for (let i = 0; i < length; i++) {
    if (random() >= gaps) values[i] = SHAPES[shape](random, i);
    // Quiet and signalling, of both signs: instructions differ on them.
    else bits[i] = [0x7ff8n << 48n, 0xfff8n << 48n, (0x7ffn << 52n) + 1954n][i % 3];
  }
  return values;
}

export function check<T>(arbitrary: fc.Arbitrary<T>, numRuns: number, body: (value: T) => void) {
  fc.assert(fc.property(arbitrary, body), { seed: SEED, numRuns, endOnFailure: true });
}

export const known = (values: Iterable<number>) => [...values].filter((x) => !Number.isNaN(x));

/** An array that is read and written only through `get` and `set`. */
export function withAccessors(values: number[]) {
  return {
    length: values.length,
    get: (i: number) => values[i],
    set: (value: number, i: number) => void (values[i] = value),
  };
}
