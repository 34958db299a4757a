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

/** V8 needs several calls, and some time, to finish optimising a function. */
const WARM_UP = { turns: 6, ms: 20, longestMs: 300 };

/** Also the warm-up: the repeats double whenever a turn is too short. */
async function repeatsPerTurn(contender: Contender, turnMs: number): Promise<number> {
  let repeats = 1;
  for (let turns = 0, spentMs = 0; turns < WARM_UP.turns || spentMs < WARM_UP.ms;) {
    const ms = await contender.time(repeats) / 1e6;
    spentMs += ms;
    if (ms < turnMs) repeats *= 2;
    else if (spentMs > WARM_UP.longestMs) break;
    else turns++;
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
