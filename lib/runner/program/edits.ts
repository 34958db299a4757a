// Changes to a block's code that remember where each piece of the result came from.

import type { Block } from "../read/fence.ts";

/** A piece of a program. A piece of the runner's own frame has no block. */
export interface Piece {
  text: string;
  block?: Block;
  /** The offset in the block's code where the piece starts, or where it was put in. */
  offset?: number;
  /** Whether the text is the block's own, so that it maps character by character. */
  copied?: boolean;
}

export interface Range {
  start: number;
  end: number;
}

interface Edit extends Range {
  text: string;
  /** Orders the edits at one offset: closers, inner first; openers, outer first; a replacement. */
  rank: [side: number, extent: number, sequence: number];
}

export class Edits {
  readonly #edits: Edit[] = [];

  constructor(private readonly block: Block) {}

  /** Surrounds a range. Of two wraps of the same range, the earlier is the outer. */
  wrap({ start, end }: Range, before: string, after: string): void {
    const sequence = this.#edits.length;
    this.#edits.push(
      { start, end: start, text: before, rank: [1, -end, sequence] },
      { start: end, end, text: after, rank: [0, -start, -sequence] },
    );
  }

  replace({ start, end }: Range, text: string): void {
    this.#edits.push({ start, end, text, rank: [2, 0, 0] });
  }

  /** The edited text of a range that holds all the edits. */
  render(range: Range = { start: 0, end: this.block.code.length }): Piece[] {
    const { block } = this;
    const pieces: Piece[] = [];
    let offset = range.start;
    const copyTo = (end: number) =>
      pieces.push({ text: block.code.slice(offset, end), block, offset, copied: true });
    this.#edits.sort((a, b) =>
      a.start - b.start || a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1] || a.rank[2] - b.rank[2]
    );
    for (const { start, end, text } of this.#edits) {
      copyTo(start);
      pieces.push({ text, block, offset: start });
      offset = Math.max(offset, end);
    }
    copyTo(range.end);
    return pieces;
  }
}

export const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join("");

/** Where a line and column of the joined pieces came from, if from a block. */
export function originOf(
  pieces: readonly Piece[],
  line: number,
  column: number,
): { block: Block; offset: number } | undefined {
  const linesBefore = textOf(pieces).split(/[\n\u2028\u2029]/, line - 1);
  let remaining = linesBefore.reduce((sum, { length }) => sum + length + 1, column - 1);
  for (const { text, block, offset, copied } of pieces) {
    if (remaining < text.length) {
      return block && { block, offset: offset! + (copied ? remaining : 0) };
    }
    remaining -= text.length;
  }
}
