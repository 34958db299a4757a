// What a suite is handed: the filter, and the one way to time and report a comparison.

import { type Contender, type Effort, race } from "./measure.ts";

/** A peer, with the least ratio (its time over ours) that the project aims for. */
export interface Peer extends Contender {
  target?: number;
}

export interface Comparison {
  /** What is measured, such as "dnanmax n=1e5 gaps". The filter is matched against it. */
  title: string;
  /** The elements, updates or blocks in one run; times are printed per one of them. */
  elements: number;
  ours: Contender;
  peers: Peer[];
  effort?: Effort;
}

/** One comparison's outcome, in nanoseconds per element. */
export interface Row {
  suite: string;
  title: string;
  ours: number;
  peers: { name: string; time: number; ratio: number; target?: number }[];
}

const figure = (value: number): string => value >= 1000 ? value.toFixed(0) : value.toPrecision(3);

export class Bench {
  readonly rows: Row[] = [];

  constructor(readonly suite: string, private readonly filter: readonly string[]) {}

  /** Whether every word of the filter is a word of the title, or the suite's name. */
  wants(title: string): boolean {
    const words = [this.suite, ...title.split(" ")];
    return this.filter.every((choice) => choice.split(",").some((word) => words.includes(word)));
  }

  /** Times the contenders and prints the row. The caller has checked that their answers agree. */
  async compare({ title, elements, ours, peers, effort }: Comparison): Promise<Row> {
    const [mine, ...theirs] = await race([ours, ...peers], effort ?? { rounds: 9, turnMs: 4 });
    // Peers of one name are ways to do the same, and only the fastest counts.
    const isFastest = (_: unknown, i: number) =>
      peers.every(({ name }, j) => name !== peers[i].name || theirs[i] <= theirs[j]);
    const row: Row = {
      suite: this.suite,
      title,
      ours: mine / elements,
      peers: peers.map(({ name, target }, i) => (
        { name, time: theirs[i] / elements, ratio: theirs[i] / mine, target }
      )).filter(isFastest),
    };
    this.rows.push(row);
    const cells = row.peers.map(({ name, time, ratio, target }) =>
      `${name} ${figure(time)} (${figure(ratio)}x${ratio < (target ?? 0) ? ` < ${target}` : ""})`
    );
    console.log(`${title.padEnd(46)} ${figure(row.ours).padStart(7)} ns  ${cells.join("  ")}`);
    return row;
  }

  /** Prints a finding that is no timing: a memory figure, or a peer that is missing. */
  note(text: string): void {
    console.log(text);
  }
}

/** Gives each of the peers a target. */
export function aiming(target: number | undefined, peers: readonly Contender[]): Peer[] {
  return peers.map((peer) => ({ ...peer, target }));
}
