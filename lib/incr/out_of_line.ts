/**
 * Calls a method in a way that V8 does not inline: `valueOf` hides which function it is. Rare work
 * would otherwise be inlined into an update, and make that too large to be inlined into the user's
 * loop, which doubles its cost.
 */
export function outOfLine<Owner>(owner: Owner, method: (this: Owner) => void): void {
  (method.valueOf() as typeof method).call(owner);
}
