import assert from "node:assert/strict";
import fc from "fast-check";
import { beta } from "../../lib/special/mod.ts";
import { assertClose } from "../support/assert.ts";
import { SEED } from "../support/random.ts";

/** The bound of the method. The contract allows 8. */
const MAX_ULPS = 2;
const RUNS = { seed: SEED, numRuns: 5000 };

const rows = Deno.readTextFileSync(new URL("beta_table.csv", import.meta.url)).trim().split("\n")
  .map((line) => {
    const [group, ...cells] = line.split(",");
    const [a, b, nearest, excess] = cells.map(Number);
    return { group, a, b, nearest, excess };
  });

function ulp(x: number): number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, x);
  return 2 ** (Math.max(bits.getUint16(0) >> 4, 1) - 1075);
}

for (const [group, members] of Map.groupBy(rows, (row) => row.group)) {
  Deno.test(`beta is within ${MAX_ULPS} ulp of mpmath on the ${group} rows`, () => {
    for (const { a, b, nearest, excess } of members) {
      const value = beta(a, b);
      const context = `beta(${a}, ${b}) = ${value}, not ${nearest}`;
      if (nearest === 0 || nearest === Infinity) assert.equal(value, nearest, context);
      else assert.ok(Math.abs((value - nearest) / ulp(nearest) - excess) <= MAX_ULPS, context);
    }
  });
}

Deno.test("beta of two integers is (a - 1)! (b - 1)! / (a + b - 1)!", () => {
  for (let a = 1n; a <= 25n; a++) {
    // The reciprocal is an integer, and below 2^53 here.
    let reciprocal = a;
    for (let b = 1n; b <= 25n; reciprocal = reciprocal * (a + b) / b, b++) {
      assertClose(beta(Number(a), Number(b)), 1 / Number(reciprocal), Number.EPSILON);
    }
  }
});

Deno.test("beta(1, b) is 1 / b to the bit", () => {
  for (const b of [1, 2, 4, 3, 0.1, 1e-300, 1e300]) assert.equal(beta(1, b), 1 / b);
});

Deno.test("beta(1/2, 1/2) is pi", () => {
  assert.equal(beta(0.5, 0.5), Math.PI);
});

Deno.test("beta loses nothing to one huge argument, or to two large ones", () => {
  assertClose(beta(1e20, 0.5), 1.772453850905516e-10, Number.EPSILON);
  assertClose(beta(400, 410), 2.74509312984617e-245, Number.EPSILON);
});

Deno.test("beta underflows to 0", () => {
  const { MAX_VALUE } = Number;
  for (const [a, b] of [[494, 590], [540, 540], [541, 541], [2, 1e200], [540, MAX_VALUE]]) {
    assert.equal(beta(a, b), 0);
  }
  assert.equal(beta(MAX_VALUE, MAX_VALUE), 0);
  assert.equal(beta(535, 535), 2 * Number.MIN_VALUE);
});

Deno.test("beta overflows to Infinity", () => {
  for (const b of [Number.MIN_VALUE, 0.5, 1, 3, Number.MAX_VALUE]) {
    assert.equal(beta(Number.MIN_VALUE, b), Infinity);
  }
  assert.equal(beta(1e-308, 1e-308), Infinity);
  assertClose(beta(1e-308, 3), 1 / 1e-308, Number.EPSILON);
});

Deno.test("beta takes its limits at 0 and Infinity", () => {
  for (const b of [Number.MIN_VALUE, 0.5, 1, 1000, Number.MAX_VALUE]) {
    assert.deepEqual([beta(0, b), beta(b, -0)], [Infinity, Infinity]);
    assert.deepEqual([beta(Infinity, b), beta(b, Infinity)], [0, 0]);
  }
  assert.equal(beta(0, 0), Infinity);
  assert.equal(beta(Infinity, Infinity), 0);
  assert.deepEqual([beta(0, Infinity), beta(Infinity, 0)], [NaN, NaN]);
});

Deno.test("beta is NaN for an argument that is negative, NaN or not a number", () => {
  for (const bad of [-1, -Number.MIN_VALUE, -Infinity, NaN, "2", null, undefined, 2n, [2]]) {
    for (const other of [0, 1, 2.5, Infinity]) {
      assert.deepEqual([beta(bad as number, other), beta(other, bad as number)], [NaN, NaN]);
    }
  }
});

const moderate = fc.integer({ min: 1, max: 400 * 2 ** 20 }).map((n) => n / 2 ** 20);
const positive = fc.oneof(moderate, fc.double({ min: Number.MIN_VALUE, noNaN: true }));

Deno.test("beta of positive arguments is symmetric to the bit, and never negative or NaN", () => {
  fc.assert(
    fc.property(positive, positive, (a, b) => beta(a, b) >= 0 && beta(a, b) === beta(b, a)),
    RUNS,
  );
});

Deno.test("beta(a, b) is beta(a + 1, b) + beta(a, b + 1)", () => {
  fc.assert(
    fc.property(moderate, moderate, (a, b) => {
      assertClose(beta(a + 1, b) + beta(a, b + 1), beta(a, b), 4 * Number.EPSILON);
    }),
    RUNS,
  );
});
