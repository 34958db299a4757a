// Seeded terms whose sums and means are hard to round.

/** A source of doubles in [0, 1). */
type Random = () => number;

/** Makes about n finite terms. */
export type Terms = (random: Random, n: number) => number[];

const below = (random: Random, bound: number): number => Math.floor(random() * bound);
const signed = (random: Random, size: number): number => random() < 0.5 ? -size : size;
const times = (n: number, make: () => number): number[] => Array.from({ length: n }, make);

/** Values of either sign, from 2^least up through `binades` binades. */
function spread(random: Random, n: number, least: number, binades: number): number[] {
  return times(n, () => signed(random, (1 + random()) * 2 ** (least + below(random, binades))));
}

function cancelling(random: Random, n: number, least: number, binades: number): number[] {
  return spread(random, n >> 1, least, binades).flatMap((value) => [value, -value]);
}

/** Terms whose sum, or else whose mean, lies halfway between two doubles, or a hair off that. */
function nearTie(random: Random, n: number, ofMean: boolean): number[] {
  const exponent = random() < 0.5 ? below(random, 40) : below(random, 1900) - 950;
  // Below a power of two the doubles are twice as close.
  const isEdge = random() < 0.2, size = signed(random, 2 ** exponent);
  const value = isEdge ? size : (1 + random()) * size, half = size * (isEdge ? -0.5 : 1) / 2 ** 53;
  const hair = random() < 0.4 ? 0 : signed(random, half / 2 ** (1 + below(random, 120)));
  const binades = 1 + below(random, 60);
  if (!ofMean) return [value, half, hair, ...cancelling(random, n, exponent - 30, binades)];
  const pairs = times(1 + (n >> 1), () => 2 * value);
  return [...pairs, 2 * half * pairs.length, ...pairs.slice(1).map((_, i) => i === 0 ? hair : 0)];
}

/** Terms within a factor of 2^20, whose mean is one last bit of the least off a tie. */
function narrowlyOffTie(random: Random, n: number): number[] {
  const value = 1.25 + random() / 2, least = 2 ** -18, count = n + 2;
  const last = least + count / 2 ** 53 + signed(random, least / 2 ** 52);
  return [...times(n, () => value), 2 * value - least, last];
}

export function shuffled(random: Random, values: readonly number[]): number[] {
  const result = [...values];
  for (let i = result.length - 1; i > 0; i--) {
    const j = below(random, i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

export const AWKWARD_TERMS: Record<string, Terms> = {
  "uniform values": (random, n) => times(n, random),
  "whole numbers": (random, n) => times(n, () => below(random, 2001) - 1000),
  "prices": (random, n) => times(n, () => below(random, 1e5) / 100),
  "values less their mean": (random, n) => {
    const values = spread(random, n, -8, 10), mean = values.reduce((a, b) => a + b, 0) / n;
    return values.map((value) => value - mean);
  },
  "growing values": (random, n) => times(n, random).map((value, i) => value * 2 ** (200 * i / n)),
  "zeros and a few values": (random, n) =>
    spread(random, n, -500, 3).map((value) => random() < 3 / n ? value : 0 * value),
  "values over 100 binades": (random, n) => spread(random, n, -50, 100),
  "values over every binade": (random, n) => spread(random, n, -1074, 2097),
  "total cancellation": (random, n) => cancelling(random, n + 2, -99, 1 + below(random, 200)),
  "cancellation down to a speck": (random, n) => [
    ...cancelling(random, n, 0, 1 + below(random, 1000)),
    ...spread(random, 2, -1074, 1074),
  ],
  "subnormals": (random, n) => spread(random, n, -1074, 1 + below(random, 60)),
  "values near overflow": (random, n) => spread(random, n, 1021, 3),
  "sums at the edge of overflow": (random, n) => [
    ...[Number.MAX_VALUE, 2 ** 970, signed(random, below(random, 2) * 2 ** -below(random, 1074))],
    ...cancelling(random, n, 1020, 4),
  ],
  "sums near a tie": (random, n) => nearTie(random, n, false),
  "means near a tie": (random, n) => nearTie(random, n, true),
  "means near a tie, of values alike in size": narrowlyOffTie,
};
