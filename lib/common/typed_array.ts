// What the engine knows of a typed array, read past any property that stands in the way.

function intrinsic<Value>(key: string | symbol): (this: unknown) => Value {
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), key)!.get!;
}

const readTag = /* @__PURE__ */ intrinsic<string | undefined>(Symbol.toStringTag);
const readLength = /* @__PURE__ */ intrinsic<number>("length");

/** The true element type of a typed array from any realm. Unlike `instanceof`, it cannot be faked. */
export function typedArrayName(value: unknown): string | undefined {
  return readTag.call(value);
}

/** The true length of a typed array, whatever its `length` property has been made to say. */
export function typedArrayLength(array: unknown): number {
  return readLength.call(array);
}
