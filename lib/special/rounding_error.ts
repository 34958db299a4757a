// What one floating-point operation rounds away. Exact, barring overflow and underflow.

/** `x + y` less its rounded value `sum` (Knuth). */
export function sumError(x: number, y: number, sum: number): number {
  const yPart = sum - x;
  return (x - (sum - yPart)) + (y - yPart);
}

/** `x * y` less its rounded value `product` (Dekker). Both factors must be below 2^996. */
export function productError(x: number, y: number, product: number): number {
  const xHead = upperHalf(x), xTail = x - xHead;
  const yHead = upperHalf(y), yTail = y - yHead;
  return ((xHead * yHead - product) + xHead * yTail + xTail * yHead) + xTail * yTail;
}

/** `x / y` less its rounded value `quotient`, itself rounded. */
export function quotientError(x: number, y: number, quotient: number): number {
  const product = quotient * y;
  return ((x - product) - productError(quotient, y, product)) / y;
}

/** The leading 26 bits of `x` (Veltkamp). */
function upperHalf(x: number): number {
  const scaled = 0x8000001 * x;
  return scaled - (scaled - x);
}
