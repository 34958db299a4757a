import { describe } from "../common/describe.ts";
import { beta } from "./beta.ts";

/** An argument of {@linkcode iterBeta}: a stream of values, or a number that repeats for ever. */
export type BetaSource = number | Iterator<unknown> | Iterable<unknown>;

/** What {@linkcode iterBeta} returns: an iterator that is its own iterable. */
export interface BetaIterator extends IterableIterator<number> {
  /** Ends the iteration, closes the sources, and hands `value` back. */
  return<T = undefined>(value?: T): IteratorReturnResult<T>;
  /** Returns this same iterator. */
  [Symbol.iterator](): BetaIterator;
}

type AnySource = Partial<Iterator<unknown> & Iterable<unknown> & AsyncIterable<unknown>>;

/**
 * Lazily evaluates {@linkcode beta} on the pairs of values from two sources.
 *
 * A value that is not a number gives NaN. The iterator ends with its shorter source, and closes
 * both sources when it ends, when it is closed, and when a source throws.
 *
 * @example
 * ```ts
 * import { iterBeta } from "@stridewise/core/special";
 *
 * const values = [...iterBeta([1, 5, "five"], 2)]; // returns [ 0.5, ~0.0333, NaN ]
 * ```
 *
 * @throws {TypeError} If an argument is not a number, an iterator or an iterable object.
 */
export function iterBeta(x: BetaSource, y: BetaSource): BetaIterator {
  checkSource("x", x);
  checkSource("y", y);
  const xs = open("x", x);
  let ys = xs;
  let closed = false;

  function close(): void {
    if (closed) return;
    closed = true;
    try {
      xs.return?.();
    } finally {
      if (ys !== xs) ys.return?.();
    }
  }

  function closeAndThrow(error: unknown): never {
    try {
      close();
    } catch {
      // As in for...of, the first error is the one to report.
    }
    throw error;
  }

  try {
    ys = open("y", y);
  } catch (error) {
    closeAndThrow(error);
  }

  return {
    next(): IteratorResult<number> {
      try {
        const a = closed ? undefined : pull("x", xs);
        const b = a && pull("y", ys);
        if (a && b) return { value: beta(a.value as number, b.value as number), done: false };
      } catch (error) {
        closeAndThrow(error);
      }
      close();
      return { value: undefined, done: true };
    },
    return<T>(value?: T): IteratorReturnResult<T> {
      close();
      return { value: value as T, done: true };
    },
    [Symbol.iterator](): BetaIterator {
      return this;
    },
  };
}

function refuse(problem: string): never {
  throw new TypeError(`Cannot iterate the beta function: ${problem}`);
}

function checkSource(name: string, source: unknown): void {
  if (typeof source === "number") return;
  if (Object(source) === source) {
    const methods = source as AnySource;
    if (typeof methods[Symbol.iterator] === "function") return;
    if (methods[Symbol.asyncIterator]) refuse(`${name} must be synchronous, but is asynchronous`);
    if (typeof methods.next === "function") return;
  }
  refuse(`${name} must be a number, an iterator or an iterable object, but is ${describe(source)}`);
}

function open(name: string, source: BetaSource): Iterator<unknown> {
  if (typeof source === "number") {
    const step = { value: source, done: false };
    return { next: () => step };
  }
  // `next` comes first: asked for its iterator, one of stdlib's starts again from the beginning.
  if (typeof (source as AnySource).next === "function") return source as Iterator<unknown>;
  const iterator = (source as Iterable<unknown>)[Symbol.iterator]();
  if (typeof iterator?.next === "function") return iterator;
  refuse(`${name}[Symbol.iterator]() must return an iterator, but returned ${describe(iterator)}`);
}

/** The next value in a box of its own, since a source may reuse its result object. */
function pull(name: string, source: Iterator<unknown>): { value: unknown } | undefined {
  const step = source.next();
  if (typeof step !== "object" || step === null) {
    refuse(`${name}.next() must return an object, but returned ${describe(step)}`);
  }
  if (step instanceof Promise) refuse(`${name} must be synchronous, but is asynchronous`);
  return step.done ? undefined : { value: step.value };
}
