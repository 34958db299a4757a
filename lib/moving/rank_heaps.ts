// A window's values, split at a rank into two heaps: the twin of csrc/kernels/ranks/quantile_heaps.h in
// its lean form. The heaps hold slots, and the values stay in the array.

const NO_NODE = -1;
/** Room for the node that each heap may hold too many before it is rebalanced. */
const SPARE_NODES = 2;

/** A min-heap of `sign * value`, in the nodes from `root` on. */
interface Half {
  root: number;
  size: number;
  sign: number;
}

/** Whether a < b, where -0 < +0. */
function precedes(a: number, b: number): boolean {
  return a < b || (a === 0 && b === 0 && 1 / a < 1 / b);
}

/** Element i has slot i mod W. The window slides towards the start of the array. */
export class RankHeaps {
  readonly #low: Half = { root: 0, size: 0, sign: -1 };
  readonly #high: Half;
  readonly #slotOfNode: Int32Array;
  readonly #nodeOfSlot: Int32Array;
  /** The index and the slot of the window's first element. */
  #first: number;
  #firstSlot = 0;

  /** The window starts empty, just past the end of `values`. */
  constructor(readonly values: Float64Array, readonly window: number, readonly p: number) {
    if (window >= 2 ** 31 - 2 * SPARE_NODES) {
      throw new RangeError(`Cannot hold a window of ${window}: there is not enough memory`);
    }
    this.#high = { root: this.#lowSize(window) + SPARE_NODES, size: 0, sign: 1 };
    this.#slotOfNode = new Int32Array(window + 2 * SPARE_NODES);
    this.#nodeOfSlot = new Int32Array(window).fill(NO_NODE);
    this.#first = values.length;
  }

  /** The number of values in the window that are not NaN. */
  get count(): number {
    return this.#low.size + this.#high.size;
  }

  /** The value whose rank is `floor((count - 1) * p)`. */
  get below(): number {
    return -this.#keyAt(this.#low, 0);
  }

  /** The value of the next rank. */
  get above(): number {
    return this.#keyAt(this.#high, 0);
  }

  /** Drops the window's last element, without reading it, and takes the one before its first. */
  slideBack(): void {
    const slot = this.#firstSlot = (this.#firstSlot || this.window) - 1;
    const value = --this.#first < 0 ? NaN : this.values[this.#first];
    const node = this.#nodeOfSlot[slot], low = this.#low, high = this.#high;
    if (node === NO_NODE) {
      if (value !== value) return;
      const half = this.#lowSize(this.count + 1) > low.size ? low : high;
      return this.#admit(half, half.size++, value, slot);
    }
    const half = node < high.root ? low : high;
    if (value === value) return this.#admit(half, node - half.root, value, slot);

    this.#nodeOfSlot[slot] = NO_NODE;
    const shrinking = this.#lowSize(this.count - 1) < low.size ? low : high;
    let hole = node - half.root;
    if (shrinking !== half) {
      this.#fillHole(half, hole, -this.#keyAt(shrinking, 0), this.#slotOfNode[shrinking.root]);
      hole = 0;
    }
    const last = --shrinking.size;
    if (hole === last) return;
    const lastSlot = this.#slotOfNode[shrinking.root + last];
    this.#fillHole(shrinking, hole, this.#keyAt(shrinking, last), lastSlot);
  }

  #lowSize(count: number): number {
    return count === 0 ? 0 : Math.floor((count - 1) * this.p) + 1;
  }

  #keyAt(half: Half, place: number): number {
    const distance = this.#slotOfNode[half.root + place] - this.#firstSlot;
    return half.sign * this.values[this.#first + distance + (distance >> 31 & this.window)];
  }

  #setNode(half: Half, place: number, slot: number): void {
    this.#slotOfNode[half.root + place] = slot;
    this.#nodeOfSlot[slot] = half.root + place;
  }

  /** Gives a hole to a value. If that belongs in the other half, the top there crosses over. */
  #admit(half: Half, hole: number, value: number, slot: number): void {
    const other = half === this.#low ? this.#high : this.#low;
    if (other.size > 0 && precedes(this.#keyAt(other, 0), other.sign * value)) {
      this.#fillHole(half, hole, -this.#keyAt(other, 0), this.#slotOfNode[other.root]);
      this.#fillHole(other, 0, other.sign * value, slot);
    } else {
      this.#fillHole(half, hole, half.sign * value, slot);
    }
  }

  /** Moves a hole up or down to where `key` belongs, and puts `slot` there. */
  #fillHole(half: Half, hole: number, key: number, slot: number): void {
    const start = hole, slots = this.#slotOfNode;
    while (hole > 0 && precedes(key, this.#keyAt(half, (hole - 1) >> 1))) {
      this.#setNode(half, hole, slots[half.root + ((hole - 1) >> 1)]);
      hole = (hole - 1) >> 1;
    }
    for (let child: number; hole >= start && (child = 2 * hole + 1) < half.size; hole = child) {
      let least = this.#keyAt(half, child);
      if (child + 1 < half.size) {
        const sibling = this.#keyAt(half, child + 1);
        if (precedes(sibling, least)) least = sibling, child++;
      }
      if (!precedes(least, key)) break;
      this.#setNode(half, hole, slots[half.root + child]);
    }
    this.#setNode(half, hole, slot);
  }
}
