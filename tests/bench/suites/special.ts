// beta and iterBeta against stdlib's.

import { beta, iterBeta } from "../../../lib/special/mod.ts";
import { assertClose } from "../../support/assert.ts";
import { seededRandom } from "../../support/random.ts";
import type { Bench } from "../bench.ts";
import { local } from "../measure.ts";
import { loadStdlib } from "../peers/npm.ts";

const PAIRS = 4096;
/** stdlib's own error is some hundreds of machine epsilons. */
const AGREEMENT = 1e-12;

type Beta = (a: number, b: number) => number;
type IterBeta = (x: Iterator<number>, y: Iterator<number>) => Iterator<number>;

function randomPairs(limit: number): [Float64Array, Float64Array] {
  const random = seededRandom();
  const draw = () => Float64Array.from({ length: PAIRS }, () => limit * random());
  return [draw(), draw()];
}

async function compareBeta(bench: Bench, limit: number): Promise<void> {
  const title = `beta below=${limit}`;
  if (!bench.wants(title)) return;
  const peer = loadStdlib<Beta>(["math-base-special-beta"])["math-base-special-beta"];
  if (!peer) return;
  const [a, b] = randomPairs(limit);
  for (let i = 0; i < PAIRS; i++) assertClose(beta(a[i], b[i]), peer(a[i], b[i]), AGREEMENT);

  // A loop each, so that V8 sees one callee in it.
  const out = new Float64Array(PAIRS);
  const ours = local("ours", () => {
    for (let i = 0; i < PAIRS; i++) out[i] = beta(a[i], b[i]);
  });
  const stdlib = local("stdlib", () => {
    for (let i = 0; i < PAIRS; i++) out[i] = peer(a[i], b[i]);
  });
  const target = limit === 100 ? 1 : undefined;
  await bench.compare({ title, elements: PAIRS, ours, peers: [{ ...stdlib, target }] });
}

async function compareIterBeta(bench: Bench): Promise<void> {
  const title = "iterBeta below=100";
  if (!bench.wants(title)) return;
  const peer = loadStdlib<IterBeta>(["math-iter-special-beta"])["math-iter-special-beta"];
  if (!peer) return;
  const [a, b] = randomPairs(100);
  const total = (iterate: IterBeta): number => {
    const values = iterate(a.values(), b.values());
    let sum = 0;
    for (let step = values.next(); !step.done; step = values.next()) sum += step.value;
    return sum;
  };
  assertClose(total(iterBeta), total(peer), AGREEMENT);
  await bench.compare({
    title,
    elements: PAIRS,
    ours: local("ours", () => total(iterBeta)),
    peers: [local("stdlib", () => total(peer))],
  });
}

export default async function (bench: Bench): Promise<void> {
  for (const limit of [1, 10, 100, 400]) await compareBeta(bench, limit);
  await compareIterBeta(bench);
}
