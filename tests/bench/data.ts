// The inputs of the array benchmarks, and the check that comes before each timing.

import { seededRandom } from "../support/random.ts";
import { type Contender, local } from "./measure.ts";

/** Uniform in (-1, 1); the same with 10% NaN at random; and 0, 1, 2, ... */
export const SHAPES = ["plain", "gaps", "rising"] as const;
export type Shape = typeof SHAPES[number];

export function makeData(shape: Shape, length: number): Float64Array<ArrayBuffer> {
  const random = seededRandom();
  const x = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    x[i] = shape === "rising" ? i : shape === "gaps" && random() < 0.1 ? NaN : 2 * random() - 1;
  }
  return x;
}

/**
 * Whole numbers that rise by 1,000 on average: at random, at a fixed step, or with 100,000 values at
 * each time. A duration of 300,000 holds some 300 values of the first two.
 */
export function makeTimes(kind: "uneven" | "even" | "bursts", length: number): Float64Array {
  const random = seededRandom();
  const step = {
    uneven: () => Math.ceil(-1000 * Math.log(1 - random())),
    even: () => 1000,
    bursts: (i: number) => i % 1e5 === 0 ? 1e8 : 0,
  }[kind];
  let now = 0;
  return Float64Array.from({ length }, (_, i) => now += step(i));
}

export function sizeName(n: number): string {
  return `n=${n % 1e5 !== 0 ? n : n.toExponential().replace("+", "")}`;
}

export type Answer = number | ArrayLike<number>;

/** A contender whose answer can be had. */
export interface Answering extends Contender {
  answer(): Answer | Promise<Answer>;
}

let callersMade = 0;

/** Calls `f` from a site of its own, as a user's program would: shared, V8 would not inline it. */
export function calling(name: string, f: unknown, ...args: unknown[]): Answering {
  const names = args.map((_, i) => `a${i}`).join();
  const run = new Function("f", names, `return () => f(${names}); // ${callersMade++}`)(f, ...args);
  return { ...local(name, run), answer: run };
}

/** A copy of a function that needs nothing outside itself, which V8 has not yet tuned to any type. */
export function untuned(f: unknown): unknown {
  return new Function(`return ${f}; // ${callersMade++}`)();
}

/** Throws unless each peer's answer is ours, within `tolerance`. */
export async function checkAnswers(
  title: string,
  ours: Answering,
  peers: readonly Answering[],
  tolerance: number,
  isCompared: (index: number) => boolean = () => true,
): Promise<void> {
  const listed = (answer: Answer) => typeof answer === "number" ? [answer] : answer;
  const expected = Float64Array.from(listed(await ours.answer()));
  for (const peer of peers) {
    const actual = listed(await peer.answer());
    for (let i = 0; i < expected.length; i++) {
      const [a, b] = [actual[i], expected[i]];
      if (Object.is(a, b) || Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b))) continue;
      if (isCompared(i)) {
        throw new Error(`${title}: at ${i}, ${peer.name} gives ${a} and we give ${b}`);
      }
    }
  }
}
