// Runs the examples of some documents side by side, and hands over the results in document order.

import type { FullOptions } from "./common/options.ts";
import { problemAt, Refusal } from "./common/problem.ts";
import { bareResult, type Result } from "./judge/result.ts";
import { readSetup } from "./read/files.ts";
import type { Document } from "./read/select.ts";
import { runExample } from "./run_example.ts";
import { Resources } from "./process/resources.ts";

/** Runs a task when its turn comes. */
export type Queue = <T>(task: () => Promise<T>) => Promise<T>;

/** A queue that starts tasks in order, with at most `jobs` of them running. */
export function makeQueue(jobs: number): Queue {
  const waiting: (() => void)[] = [];
  let free = jobs;
  return async (task) => {
    if (free > 0) free--;
    else await new Promise<void>((start) => waiting.push(start));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** The documents as `strict` has them: their warnings are errors, and so is running nothing. */
export function underStrict(documents: readonly Document[]): Document[] {
  const strict = documents.map((document) => (
    { ...document, errors: [...document.errors, ...document.warnings], warnings: [] }
  ));
  const first = strict.find(({ examples }) => examples.length > 0);
  if (first && strict.every(({ examples }) => examples.every(({ skipped }) => skipped))) {
    const message = "Nothing was run: every block is skipped";
    first.errors.push(problemAt(first.examples[0].block, "all-skipped", message));
  }
  return strict;
}

/** One result for each example, and a failed one for each fault in a document's structure. */
export async function* runDocuments(
  documents: readonly Document[],
  options: FullOptions,
  queue: Queue = makeQueue(options.jobs),
): AsyncGenerator<Result> {
  if (options.setup) {
    const setup = readSetup(options.setup);
    for (const example of documents.flatMap(({ examples }) => examples)) {
      example.setups = [setup, ...example.setups];
    }
  }
  const resources = new Resources();
  const start = (document: Document) =>
    [
      ...document.errors.map((error) => (
        {
          line: error.line,
          result: Promise.resolve(bareResult(document.name, error.line, [error])),
        }
      )),
      ...document.examples.map((example) => ({
        line: example.block.line,
        result: queue(async () =>
          resources.closed ? undefined : await runExample(example, document, options, resources)
        ),
      })),
    ].sort((a, b) => a.line - b.line).map(({ result }) => result);
  try {
    // Reversed, so that a result and its output can be let go once it has been handed over.
    const pending = documents.flatMap(start).reverse();
    // An error is thrown when its turn comes, not as an unhandled rejection before.
    for (const result of pending) result.catch(() => {});
    while (pending.length > 0) {
      const result = await pending.pop();
      if (!result || resources.closed) throw new Refusal("Cannot run examples: interrupted");
      yield result;
    }
  } finally {
    resources.close();
  }
}
