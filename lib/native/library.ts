// Opens the C library. It never prompts for a permission.

import { FFI_ABI, ISAS, LIBRARY_VERSION, slots, SYMBOLS } from "./symbols.ts";

/** An instruction set that the C kernels are compiled for. */
export type Isa = "avx512" | "avx2" | "baseline" | "neon";

export type FloatArray = Float64Array | Float32Array;

/** An open library. Its functions check nothing. */
export interface Library {
  /** What this machine can run, the best last. */
  isas: Isa[];
  processors: number;
  /** The address of `slots`, which its functions take. */
  slots: unknown;
  /** The names of its kernels, in the order of their indices. */
  kernels: string[];
  reduce(
    kernel: number,
    x: FloatArray,
    N: number,
    stride: number,
    offset: number,
    slots: unknown,
  ): number;
  map(kernel: number, x: FloatArray, y: FloatArray, slots: unknown): number;
  series(
    kernel: number,
    x: Float64Array,
    y: Float64Array,
    other: Float64Array,
    times: Float64Array,
    slots: unknown,
  ): number;
}

/** Throws unless this runtime can load libraries at all. */
export function requireDeno(): void {
  if (typeof Deno === "undefined" || typeof Deno.dlopen !== "function") {
    throw new Error("the C library needs Deno's FFI, and this runtime has none");
  }
}

/** Where `deno task build` puts the library. Throws if these modules are not in a checkout. */
export function checkoutLibrary(): URL {
  // A bundle fails this test too, and so never loads a stranger's file that lies near it.
  const root = /^(file:.*\/)lib\/native\/library\.ts$/.exec(import.meta.url)?.[1];
  if (root === undefined) {
    throw new Error('no C library is loaded: import "@stridewise/core/native" first');
  }
  const { os } = Deno.build;
  const file = os === "windows"
    ? "bin/stridewise.dll"
    : `lib/libstridewise.${os === "darwin" ? "dylib" : "so"}`;
  return new URL(`${root}zig-out/${file}`);
}

const ADVICE = "in a checkout, `deno task build` makes one";

function dlopen(path: string | URL): Deno.DynamicLibrary<typeof SYMBOLS> {
  requireDeno();
  if (Deno.permissions.querySync({ name: "ffi", path }).state !== "granted") {
    throw new Error("FFI is not permitted: run with --allow-ffi");
  }
  try {
    return Deno.dlopen(path, SYMBOLS);
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(`no Stridewise library opens at ${path} (${message}); ${ADVICE}`);
  }
}

/** Opens a library for the life of the program, or throws an error that says what to do. */
export function openLibrary(path: string | URL): Library {
  const handle = dlopen(path), { symbols } = handle;
  const text = new Uint8Array(1024);
  const address = symbols.stridewise_ffi_describe(text, text.length, slots as BufferSource);
  const words = String.fromCharCode(...text.subarray(0, text.indexOf(0))).split(" ");
  const [version, isaBits, processors, ...kernels] = words;
  const wanted = `${LIBRARY_VERSION}/${FFI_ABI}`;
  if (version !== wanted) {
    handle.close();
    throw new Error(`${path} has ABI version ${version}, and ${wanted} is needed; ${ADVICE}`);
  }
  return {
    isas: ISAS.filter((_, index) => Number(isaBits) >> index & 1),
    processors: Number(processors),
    kernels,
    slots: address,
    reduce: symbols.stridewise_ffi_reduce as Library["reduce"],
    map: symbols.stridewise_ffi_map as Library["map"],
    series: symbols.stridewise_ffi_series as Library["series"],
  };
}
