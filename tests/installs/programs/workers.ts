// Threads that each load the library, call it at once on one shared array, and end.

import assert from "node:assert/strict";
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { backend, movingMax, nanmean } from "@stridewise/core";

/** Long enough for the library to start threads of its own. */
const N = 2_200_000;

if (isMainThread) {
  const x = new Float64Array(new SharedArrayBuffer(8 * N));
  for (let i = 0; i < N; i++) x[i] = i;
  // The main thread has not loaded the library, so the second round follows its last user's end.
  for (const threads of [3, 1]) {
    await Promise.all(Array.from({ length: threads }, async () => {
      const worker = new Worker(new URL(import.meta.url), { workerData: x });
      const [[report], [status]] = await Promise.all([
        once(worker, "message"),
        once(worker, "exit"),
      ]);
      assert.deepEqual([report, status], [[(N - 1) / 2, N - 1, "native"], 0]);
    }));
  }
  console.log(JSON.stringify({ backend: backend() }));
} else {
  parentPort!.postMessage([nanmean(workerData), movingMax(workerData, 9).at(-1), backend().name]);
}
