// Interleaved timing: every contender runs once per round, so drift in the machine hits them alike.

/** Something to time. `time` does the work `repeats` times and returns the nanoseconds taken. */
export interface Contender {
  name: string;
  time(repeats: number): number | Promise<number>;
}

/** How long to measure: the number of rounds, and the least time of one turn. */
export interface Effort {
  rounds: number;
  turnMs: number;
}

let loopsMade = 0;

/** A contender in this process. Each gets a loop of its own, so that V8 sees one callee in it. */
export function local(name: string, run: () => unknown): Contender {
  const loop = new Function(
    "run",
    "repeats",
    `let last; for (let i = 0; i < repeats; i++) last = run(); return last; // ${loopsMade++}`,
  );
  return {
    name,
    time(repeats: number): number {
      const start = performance.now();
      loop(run, repeats);
      return (performance.now() - start) * 1e6;
    },
  };
}

/** Also the warm-up: it doubles the repeats until one turn is long enough, twice over. */
async function repeatsPerTurn(contender: Contender, turnMs: number): Promise<number> {
  let repeats = 1;
  for (let pass = 0; pass < 2; pass++) {
    let elapsed: number;
    while ((elapsed = await contender.time(repeats)) < turnMs * 1e6) repeats *= 2;
    if (elapsed > 2e8) break;
  }
  return repeats;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median nanoseconds that one run of each contender takes. */
export async function race(contenders: readonly Contender[], effort: Effort): Promise<number[]> {
  const repeats: number[] = [];
  for (const contender of contenders) repeats.push(await repeatsPerTurn(contender, effort.turnMs));
  const times: number[][] = contenders.map(() => []);
  for (let round = 0; round < effort.rounds; round++) {
    for (const [i, contender] of contenders.entries()) {
      times[i].push(await contender.time(repeats[i]) / repeats[i]);
    }
  }
  return times.map(median);
}
