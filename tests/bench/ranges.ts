// What several runs of the same rows come to: each peer's lowest and highest ratio.

import type { Row } from "./bench.ts";

export interface Range {
  name: string;
  low: number;
  high: number;
}

export interface RangedRow {
  title: string;
  peers: Range[];
}

export function rangesOf(rows: readonly Row[]): RangedRow[] {
  const byRow = Map.groupBy(rows, ({ suite, title }) => `${suite} ${title}`);
  return [...byRow.values()].map((runs) => {
    const byPeer = Map.groupBy(runs.flatMap(({ peers }) => peers), ({ name }) => name);
    const peers = [...byPeer].map(([name, turns]) => {
      const ratios = turns.map(({ ratio }) => ratio);
      return { name, low: Math.min(...ratios), high: Math.max(...ratios) };
    });
    return { title: runs[0].title, peers };
  });
}

export function labelOf({ name, low, high }: Range): string {
  const ends = new Set([low, high].map((ratio) => Number(ratio.toPrecision(2))));
  return `${[...ends].join("–")}× ${name}`;
}
