// The one trick against V8's inlining: it cannot tell which function `valueOf` returns.

/**
 * A function that V8 will not inline where it is run as `opaque(f).call(...)`. A loop that its
 * middle tier inlines boxes every sum.
 */
export function opaque<Callee extends CallableFunction>(callee: Callee): Callee {
  return callee.valueOf() as Callee;
}

/**
 * Calls a method without inlining it. Rare work would otherwise make its caller too large to be
 * inlined into the user's loop, which doubles the cost of a short call.
 */
export function outOfLine<Owner>(owner: Owner, method: (this: Owner) => void): void {
  opaque(method).call(owner);
}
