// A quantity that is fed and drained in small steps.

/**
 * Each step's rounding error is put back two steps later, so that small steps do not stall. Putting
 * it back sooner would lengthen the chain that bounds the speed.
 */
export class Level {
  value = 0;
  private olderError = 0;
  private newerError = 0;

  set(value: number): void {
    this.value = value;
    this.olderError = this.newerError = 0;
  }

  /** Adds `gain`, and takes away the share `lose` of what there was. */
  step(gain: number, lose: number): void {
    const { value } = this;
    const move = (gain + this.olderError) - lose * value;
    const next = this.value = value + move;
    this.olderError = this.newerError;
    this.newerError = (value - next) + move;
  }
}
