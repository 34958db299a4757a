import assert from "node:assert/strict";
import fc from "fast-check";
import {
  incrmean,
  incrmeanvar,
  incrmmean,
  incrstdev,
  incrsummary,
  incrvariance,
  restore,
} from "../../lib/incr/mod.ts";
import { assertClose } from "../support/assert.ts";
import { exactMean, exactStdev, exactVariance } from "../support/exact.ts";
import { SEED, seededRandom } from "../support/random.ts";
import { make, statistics, WHOLE } from "./kinds.ts";
import {
  allStreams,
  assertStatistics,
  expectedAbout,
  expectedOfStream,
  streams,
} from "./oracle.ts";

Deno.test("every whole-stream result is that of all the values so far", () => {
  fc.assert(
    fc.property(allStreams(), fc.boolean(), (stream, skipNaN) => {
      const accumulators = WHOLE.map((kind) => make(kind, { skipNaN }));
      stream.forEach((x, i) => {
        const expected = expectedOfStream(stream.slice(0, i + 1), skipNaN);
        WHOLE.forEach((kind, k) => {
          assertStatistics(statistics(kind, accumulators[k](x)), expected, `${kind} at ${i}`);
        });
      });
    }),
    { seed: SEED, numRuns: 150 },
  );
});

Deno.test("merged shards give the result of all their values, and go on from there", () => {
  const shards = fc.array(fc.oneof(allStreams(), fc.constantFrom<number[]>([], [NaN], [1e9])), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(shards, fc.boolean(), fc.boolean(), (shards, skipNaN, asText) => {
      const values = shards.flat();
      const expected = expectedOfStream(values, skipNaN);
      const expectedLater = expectedOfStream([...values, 1e9], skipNaN);
      for (const kind of WHOLE) {
        const total = make(kind, { skipNaN });
        let result = total();
        for (const values of shards) {
          const shard = make(kind, { skipNaN });
          shard.pushAll(values);
          const before = shard.snapshot();
          result = total.merge(asText ? JSON.parse(JSON.stringify(before)) : shard);
          assert.deepEqual(shard.snapshot(), before);
        }
        if (values.length === 0) assert.deepEqual(result, make(kind)());
        else assertStatistics(statistics(kind, result), expected, kind);
        assertStatistics(statistics(kind, total(1e9)), expectedLater, `${kind} afterwards`);
      }
    }),
    { seed: SEED, numRuns: 300 },
  );
});

Deno.test("a variance about a known mean divides by the count, also in shards", () => {
  const means = fc.constantFrom(0, -2.5, 1e9, 1e308);
  fc.assert(
    fc.property(allStreams(), allStreams(), fc.boolean(), means, (first, second, skipNaN, mean) => {
      fc.pre(first.length > 0);
      const expected = expectedAbout(mean, [...first, ...second], skipNaN);
      for (const kind of ["incrvariance", "incrstdev"] as const) {
        const [whole, left, right] = [0, 1, 2].map(() => make(kind, { mean, skipNaN }));
        left.pushAll(first);
        right.pushAll(second);
        assertStatistics(statistics(kind, whole.pushAll([...first, ...second])), expected, kind);
        assertStatistics(statistics(kind, right.merge(left)), expected, `merged ${kind}`);
      }
    }),
    { seed: SEED, numRuns: 200 },
  );
});

Deno.test("merging an accumulator into itself counts its values twice", () => {
  const moments = incrmeanvar();
  moments.pushAll([1, 4]);
  assert.deepEqual(moments.merge(moments), [2.5, 3]);
});

Deno.test("a merge that cannot be is a TypeError that names why, and changes neither side", () => {
  const variance = incrvariance();
  variance.pushAll([1, 2, 4]);
  const before = variance.snapshot();
  const others = [
    [incrstdev(), /the other is of the kind "incrstdev"/],
    [incrmmean(2), /the other is of the kind "incrmmean"/],
    [incrvariance(2), /mean is undefined here, but 2 in the other/],
    [incrvariance({ skipNaN: true }), /skipNaN is false here, but true in the other/],
  ] as const;
  for (const [other, message] of others) {
    other(7);
    const theirs = other.snapshot();
    assert.throws(() => variance.merge(other as never), { name: "TypeError", message });
    assert.throws(() => variance.merge(theirs as never), { name: "TypeError", message });
    assert.deepEqual(other.snapshot(), theirs);
  }
  const edited = { ...before, state: { ...before.state, count: 4 } };
  for (const other of [undefined, null, 3, [1, 2], {}, () => 1, edited]) {
    assert.throws(
      () => variance.merge(other as never),
      /^TypeError: Cannot merge into incrvariance/,
    );
  }
  assert.deepEqual(variance.snapshot(), before);
  assert.equal("merge" in incrmmean(2), false);
});

Deno.test("the mean and the variance are as good after ten million updates as after ten", () => {
  const random = seededRandom();
  const period = Float64Array.from({ length: 10 }, () => 1e9 + random() / 1000);
  const moments = incrmeanvar();
  for (let n = 10; n <= 1e7; n += 10) {
    const [mean, variance] = moments.pushAll(period)!;
    if (!Number.isInteger(Math.log10(n))) continue;
    assert.equal(mean, exactMean([...period]));
    assertClose(variance, exactVariance([...period], 0) * n / (n - 1), 1e-15, 0, `after ${n}`);
  }
});

Deno.test("the mean of equal values is that value", () => {
  for (const value of [0.1, 1 / 3, -1e9 - 0.7, Number.MAX_VALUE, Number.MIN_VALUE]) {
    const mean = incrmean();
    for (let i = 0; i < 50_000; i++) assert.equal(mean(value), value);
  }
});

Deno.test("skewness and kurtosis are the corrected sample statistics", () => {
  // The deviations -3, -2, -1 and 6 have the power sums 50, 180 and 1394.
  const { skewness, kurtosis } = incrsummary().pushAll([1, 2, 3, 10]);
  assertClose(skewness!, 4 / 6 * 180 / (50 / 3) ** 1.5, 1e-14);
  assertClose(kurtosis!, 3.228, 1e-14);
});

Deno.test("skewness, kurtosis and the standard deviation hold at any scale", () => {
  for (const scale of [Number.MIN_VALUE, 1e-170, 1e-162, 1e-150, 1e154, 1e307]) {
    const values = [1, 2, 3, 10].map((x) => x * scale);
    const { skewness, kurtosis, stdev } = incrsummary().pushAll(values);
    assertClose(skewness!, 4 / 6 * 180 / (50 / 3) ** 1.5, 1e-14, 0, `${scale}`);
    assertClose(kurtosis!, 3.228, 1e-14, 0, `${scale}`);
    assertClose(stdev!, exactStdev(values), 1e-15, 0, `${scale}`);
  }
});

Deno.test("shards of tiny, ordinary and huge values merge, restore and go on", () => {
  const scales = fc.constantFrom(2 ** -1060, 1e-200, 1e-170, 1e-160, 1e-146, 1, 1e200);
  const shard = fc.tuple(streams(), scales, fc.constantFrom(1, 2, 99))
    .map(([values, scale, length]) => values.slice(0, length).map((x) => x * scale));
  fc.assert(
    fc.property(fc.array(shard, { minLength: 1, maxLength: 3 }), (shards) => {
      fc.pre(shards.flat().length > 0);
      const all = expectedOfStream(shards.flat(), false);
      const last = Number.MIN_VALUE;
      for (const name of ["variance", "stdev"]) all[name] = [all[name][0], 1e-13, last];
      let [pushed, merged] = [incrsummary(), incrsummary()];
      for (const values of shards) {
        const part = incrsummary();
        part.pushAll(values);
        merged.merge(part);
        pushed.pushAll(values);
        [pushed, merged] = [pushed, merged].map((summary) => restore(summary.snapshot()));
      }
      for (const summary of [pushed, merged]) {
        const { variance, stdev, skewness, kurtosis } = summary() as Record<string, number>;
        assertStatistics({ variance, stdev, skewness, kurtosis }, all, "the shards");
      }
    }),
    { seed: SEED, numRuns: 400 },
  );
});
