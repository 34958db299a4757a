// A min-heap of a ring's values, in which any of them can be found, changed or removed.

/** Four children to a node halve the depth, and their keys lie side by side in memory. */
const BRANCHES = 4;

/** Where each slot of the ring is: `sign * (index + 1)` in the heap of that sign, or 0 in none. */
export interface Directory {
  places: Int32Array;
}

export function doubled<List extends Int32Array | Float64Array>(list: List): List {
  const longer = new (list.constructor as new (length: number) => List)(2 * list.length);
  longer.set(list);
  return longer;
}

export class Heap {
  /** The values times `sign`. */
  keys: Float64Array = new Float64Array(8);
  slots: Int32Array = new Int32Array(8);
  size = 0;
  /** With -1 the greatest value is on top. */
  readonly sign: 1 | -1 = 1;
  private readonly directory: Directory;

  constructor(sign: 1 | -1, directory: Directory) {
    this.sign = sign;
    this.directory = directory;
  }

  /** Adds a place at the bottom, for the caller to give a key and to `settle`. */
  extend(): number {
    if (this.size === this.keys.length) {
      this.keys = doubled(this.keys);
      this.slots = doubled(this.slots);
    }
    return this.size++;
  }

  remove(index: number): void {
    this.directory.places[this.slots[index]] = 0;
    const last = --this.size;
    if (index === last) return;
    this.keys[index] = this.keys[last];
    this.settle(index, this.slots[last]);
  }

  /** Moves the key just written at `index`, which is that of `slot`, to where it belongs. */
  settle(index: number, slot: number): void {
    const { keys, slots, size, sign, directory: { places } } = this;
    const key = keys[index];
    for (;;) {
      let source = (index - 1) >> 2;
      if (index === 0 || !(key < keys[source])) {
        const first = BRANCHES * index + 1;
        if (first >= size) break;
        source = leastChild(keys, first, size);
        if (!(keys[source] < key)) break;
      }
      const moved = slots[index] = slots[source];
      keys[index] = keys[source];
      places[moved] = sign * (index + 1);
      index = source;
    }
    keys[index] = key;
    slots[index] = slot;
    places[slot] = sign * (index + 1);
  }
}

function leastChild(keys: Float64Array, first: number, size: number): number {
  if (first + BRANCHES <= size) {
    // Comparisons as numbers, because branches on them cannot be predicted.
    const left = first + +(keys[first + 1] < keys[first]);
    const right = first + 2 + +(keys[first + 3] < keys[first + 2]);
    return left + ((right - left) & -+(keys[right] < keys[left]));
  }
  let least = first;
  for (let i = first + 1; i < size; i++) if (keys[i] < keys[least]) least = i;
  return least;
}
