import assert from "node:assert/strict";
import { beta, type BetaSource, iterBeta } from "../../lib/special/mod.ts";
import { assertClose } from "../support/assert.ts";
import { seededRandom } from "../support/random.ts";

const DONE = { value: undefined, done: true };

/** A bare iterator that counts its calls, and throws the values that are errors. */
function watched(...values: unknown[]) {
  return {
    pulls: 0,
    closes: 0,
    next() {
      const value = values[this.pulls++];
      if (value instanceof Error) throw value;
      return { value, done: this.pulls > values.length } as IteratorResult<unknown>;
    },
    return() {
      this.closes++;
      return DONE as IteratorResult<unknown>;
    },
  };
}

Deno.test("iterBeta gives beta of each pair from two iterators", () => {
  const values = iterBeta(watched(1, 5, 4), watched(1, 0.2, 1));
  assert.deepEqual(values.next(), { value: 1, done: false });
  // B(5, x) = 4! / (x (x + 1) ... (x + 4))
  assertClose(values.next().value, 24 / (0.2 * 1.2 * 2.2 * 3.2 * 4.2), 1e-15);
  assert.equal(values.next().value, 0.25);
  assert.deepEqual(values.next(), DONE);
});

Deno.test("iterBeta takes iterators, iterables and numbers in any mix", () => {
  const kinds = (value: number): BetaSource[] => [
    value,
    [value],
    Float64Array.of(value),
    new Set([value]),
    watched(value),
    [value].values(),
    (function* () {
      yield value;
    })(),
  ];
  for (const i of kinds(0).keys()) {
    for (const j of kinds(0).keys()) {
      assert.equal(iterBeta(kinds(2)[i], kinds(3)[j]).next().value, 1 / 12);
    }
  }
});

Deno.test("iterBeta repeats a number for as long as the other source lasts", () => {
  assert.deepEqual([...iterBeta(watched(1, 5), 2)], [0.5, 1 / 30]);
  assert.deepEqual([...iterBeta(2, watched(1, 5))], [0.5, 1 / 30]);
  const endless = iterBeta(1, 4);
  for (let i = 0; i < 100; i++) assert.equal(endless.next().value, 0.25);
});

Deno.test("iterBeta follows two random streams to their end", () => {
  const random = seededRandom();
  const [x, y] = [0, 1].map(() => Array.from({ length: 10 }, () => 2 * random()));
  assert.deepEqual([...iterBeta(x.values(), y.values())], x.map((a, i) => beta(a, y[i])));
});

Deno.test("iterBeta reads a value only when it is asked for one", () => {
  const [x, y] = [watched(1, 2), watched(1, 2)];
  const values = iterBeta(x, y);
  assert.deepEqual([x.pulls, y.pulls], [0, 0]);
  values.next();
  assert.deepEqual([x.pulls, y.pulls], [1, 1]);
});

Deno.test("iterBeta ends with its shorter source, closes both once, and stays ended", () => {
  for (const [x, y, pulls] of [[[1], [1, 2, 3], [2, 1]], [[1, 2, 3], [1], [2, 2]]]) {
    const sources = [watched(...x), watched(...y)];
    const values = iterBeta(sources[0], sources[1]);
    assert.deepEqual([...values], [1]);
    assert.deepEqual([values.next(), values.return()], [DONE, DONE]);
    assert.deepEqual(sources.map((source) => source.pulls), pulls);
    assert.deepEqual(sources.map((source) => source.closes), [1, 1]);
  }
});

Deno.test("iterBeta gives NaN for a value that is not a number, and goes on", () => {
  const values = ["1", null, undefined, NaN, 1n, {}, [1], true, 1];
  const expected = [...Array(8).fill(NaN), 1];
  assert.deepEqual([...iterBeta(values, 1)], expected);
  assert.deepEqual([...iterBeta(1, values)], expected);
});

Deno.test("return hands its argument back and closes the sources", () => {
  const [x, y] = [watched(1, 2), watched(1, 2)];
  const values = iterBeta(x, y);
  assert.deepEqual(values.return("stop"), { value: "stop", done: true });
  assert.deepEqual(values.next(), DONE);
  assert.deepEqual([x.pulls, x.closes, y.closes], [0, 1, 1]);
});

Deno.test("leaving a for...of loop closes the sources", () => {
  const x = watched(4, 2);
  for (const value of iterBeta(x, 1)) if (value === 0.25) break;
  assert.deepEqual([x.pulls, x.closes], [1, 1]);
});

Deno.test("an error from one source closes the other, and reaches the caller", () => {
  const failure = new Error("broken source");
  const x = watched(1, 2);
  const values = iterBeta(x, { ...watched(failure), return: () => assert.fail("a later error") });
  assert.throws(() => values.next(), failure);
  assert.deepEqual([x.closes, values.next()], [1, DONE]);
});

Deno.test("a source that fails to open or to close does not leave the other open", () => {
  const [x, y] = [watched(1), watched(1)];
  assert.throws(() => iterBeta(x, { [Symbol.iterator]: () => assert.fail("open") }), /open/);
  const stuck = { ...watched(1), return: () => assert.fail("close") };
  assert.throws(() => iterBeta(stuck, y).return(), /close/);
  assert.deepEqual([x.closes, y.closes], [1, 1]);
});

Deno.test("one iterator on both sides is read in pairs, though it reuses its result", () => {
  const source = watched(2, 3, 1, 4);
  const step = {} as IteratorResult<unknown>;
  const reusing = { next: () => Object.assign(step, source.next()), return: () => source.return() };
  assert.deepEqual([...iterBeta(reusing, reusing)], [1 / 12, 1 / 4]);
  assert.equal(source.closes, 1);
});

Deno.test("an iterator that is also a restarting iterable goes on from where it is", () => {
  const source = { ...watched(1, 2), [Symbol.iterator]: () => watched(1, 2) };
  source.next();
  assert.deepEqual([...iterBeta(source, 1)], [0.5]);
});

Deno.test("any other argument is a TypeError at once, which names it", () => {
  const others = ["12", null, undefined, true, 1n, {}, { next: 1 }, () => 1, Object(1)];
  const hollow = { [Symbol.iterator]: () => 1 };
  for (const bad of [...others, hollow, (async function* () {})(), new ReadableStream()]) {
    assert.throws(() => iterBeta(bad, 1), { name: "TypeError", message: /^Cannot .*: x\b/ });
    assert.throws(() => iterBeta([1], bad), { name: "TypeError", message: /^Cannot .*: y\b/ });
  }
});

Deno.test("a next method that returns a promise or no object is a TypeError", () => {
  for (const step of [Promise.resolve(DONE), 1, undefined]) {
    const values = iterBeta({ next: () => step } as unknown as BetaSource, 1);
    assert.throws(() => values.next(), { name: "TypeError", message: /^Cannot .*: x\b/ });
  }
});
