// Statistics in BigInt arithmetic, rounded once at the end: the oracle of the property tests.

const view = new DataView(new ArrayBuffer(8));

/** A finite double as a whole number of units of 2^-1074. */
export function toUnits(value: number): bigint {
  view.setFloat64(0, value);
  const bits = view.getBigUint64(0);
  const exponent = (bits >> 52n) & 0x7ffn;
  const fraction = bits & (2n ** 52n - 1n);
  const magnitude = exponent === 0n ? fraction : (fraction | 2n ** 52n) << (exponent - 1n);
  return bits >> 63n ? -magnitude : magnitude;
}

function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return hex.length * 4 - (Math.clz32(parseInt(hex[0], 16)) - 28);
}

/** The double nearest to `units / divisor` units of 2^-1074, ties to even. */
export function fromUnits(units: bigint, divisor = 1n): number {
  if (units < 0n) return -fromUnits(-units, divisor);
  const shift = BigInt(Math.max(0, bitLength(units / divisor) - 53));
  const step = divisor << shift;
  let mantissa = units / step;
  const twiceRest = 2n * (units % step);
  if (twiceRest > step || (twiceRest === step && mantissa & 1n)) mantissa++;
  const bits = (shift << 52n) + mantissa;
  if (bits >= 0x7ffn << 52n) return Infinity;
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
}

const total = (values: readonly number[]) => values.reduce((sum, x) => sum + toUnits(x), 0n);

/** The sum of the NaNs and infinities alone: 0 when there are none. */
const nonFinitePart = (values: readonly number[]) =>
  values.reduce((sum, x) => Number.isFinite(x) ? sum : sum + x, 0);

export function exactSum(values: readonly number[]): number {
  const special = nonFinitePart(values);
  return special === 0 ? fromUnits(total(values)) : special;
}

export function exactMean(values: readonly number[]): number {
  if (values.length === 0) return NaN;
  const special = nonFinitePart(values);
  return special === 0 ? fromUnits(total(values), BigInt(values.length)) : special;
}

/** The variance as a fraction, in units of 2^-2148. */
function varianceFraction(values: readonly number[], correction: number): [bigint, bigint] {
  const n = BigInt(values.length);
  const squares = values.reduce((sum, x) => sum + toUnits(x) ** 2n, 0n);
  return [n * squares - total(values) ** 2n, n * (n - BigInt(correction))];
}

const hasVariance = (values: readonly number[], correction: number) =>
  values.length > Math.max(0, correction) && values.every(Number.isFinite);

/** NaN with a NaN or an infinity, or with no more values than the whole-number `correction`. */
export function exactVariance(values: readonly number[], correction = 1): number {
  if (!hasVariance(values, correction)) return NaN;
  const [numerator, denominator] = varianceFraction(values, correction);
  return fromUnits(numerator, denominator << 1074n);
}

/** The root of the exact variance, so finite even where the variance overflows. */
export function exactStdev(values: readonly number[], correction = 1): number {
  if (!hasVariance(values, correction)) return NaN;
  const [numerator, denominator] = varianceFraction(values, correction);
  const square = (numerator << 128n) / denominator;
  if (square === 0n) return 0;
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  for (let next; (next = (root + square / root) >> 1n) < root;) root = next;
  return fromUnits(root, 1n << 64n);
}
