// Hands the library buffers that are detached, resized or shared, and arrays that lie.

import assert from "node:assert/strict";
import { backend, cumax, movingMax, nanmean } from "@stridewise/core";

const N = 4096;
const rising = (x: Float64Array) => x.map((_, i) => i).forEach((value, i) => x[i] = value);

const detached = new Float64Array(N);
structuredClone(detached.buffer, { transfer: [detached.buffer] });
assert.equal(nanmean(detached), NaN);
assert.equal(movingMax(detached, 5).length, 0);
assert.throws(() => nanmean(N, detached, 1), RangeError);
assert.throws(() => cumax(N, new Float64Array(N), 1, detached, 1), RangeError);

const resizable = new ArrayBuffer(8 * N, { maxByteLength: 16 * N });
const [tracking, fixed] = [new Float64Array(resizable), new Float64Array(resizable, 0, N)];
rising(tracking);
assert.deepEqual([nanmean(tracking), nanmean(fixed)], [(N - 1) / 2, (N - 1) / 2]);
resizable.resize(4 * N);
assert.deepEqual([nanmean(tracking), nanmean(fixed)], [(N / 2 - 1) / 2, NaN]);
assert.throws(() => nanmean(N, tracking, 1), RangeError);
assert.throws(() => nanmean(N / 2, fixed, 1), RangeError);
resizable.resize(16 * N);
rising(tracking);
assert.equal(nanmean(tracking), N - 0.5);
assert.equal(movingMax(tracking, 5, { out: tracking }).at(-1), 2 * N - 1);

const growable = new SharedArrayBuffer(8 * N, { maxByteLength: 16 * N });
for (const buffer of [new SharedArrayBuffer(8 * N), growable]) {
  const shared = new Float64Array(buffer, 8);
  rising(shared);
  assert.equal(nanmean(shared), (N - 2) / 2);
  assert.equal(cumax(N - 1, shared, -1, shared, -1)[0], N - 2);
}
growable.grow(16 * N);
assert.equal(nanmean(new Float64Array(growable).fill(3)), 3);

const liar = Object.defineProperty(new Float64Array(N).fill(7), "length", { value: 2 ** 30 });
assert.equal(nanmean(liar), 7);
assert.throws(() => nanmean(2 ** 30, liar, 1), RangeError);

console.log(JSON.stringify({ backend: backend() }));
