// The C library's private entry points: the other side of csrc/api/ffi.c.

/** `FFI_ABI` of the C source that these modules were written against. */
export const FFI_ABI = 1;

/** `STRIDEWISE_VERSION` of this release. */
export const LIBRARY_VERSION = 1000;

/** Instruction sets, in the order of `stridewise_isa`: on one architecture, later is better. */
export const ISAS = ["baseline", "avx2", "avx512", "neon"] as const;

export const MAX_THREADS = 64;

/** Places in the block of doubles that goes with each call. */
export const enum Slot {
  Isa,
  Threads,
  Parameter,
  Length,
  StrideX,
  OffsetX,
  StrideY,
  OffsetY,
  Window,
  SkipNaN,
  MinCount,
  IsFresh,
  Extra,
}

export const VERSION_SYMBOLS = {
  stridewise_version: { parameters: [], result: "i32" },
  stridewise_ffi_abi: { parameters: [], result: "i32" },
} as const;

export const SYMBOLS = {
  stridewise_ffi_supports: { parameters: ["i32"], result: "i32" },
  stridewise_ffi_processors: { parameters: [], result: "i32" },
  stridewise_ffi_find: { parameters: ["buffer"], result: "i32" },
  stridewise_ffi_reduce: {
    parameters: ["i32", "buffer", "f64", "f64", "f64", "buffer"],
    result: "f64",
  },
  stridewise_ffi_map: { parameters: ["i32", "buffer", "buffer", "buffer"], result: "i32" },
} as const;
