// Opens the C library. It never prompts for a permission.

import { FFI_ABI, ISAS, LIBRARY_VERSION, SYMBOLS, VERSION_SYMBOLS } from "./symbols.ts";

/** An instruction set that the C kernels are compiled for. */
export type Isa = "avx512" | "avx2" | "baseline" | "neon";

export type FloatArray = Float64Array | Float32Array;

/** An open library. Its functions check nothing. */
export interface Library {
  /** What this machine can run, the best last. */
  isas: Isa[];
  processors: number;
  find(name: Uint8Array): number;
  reduce(
    kernel: number,
    x: FloatArray,
    N: number,
    stride: number,
    offset: number,
    slots: Float64Array,
  ): number;
  map(kernel: number, x: FloatArray, y: FloatArray, slots: Float64Array): number;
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

function checkVersion(path: string | URL): Deno.DynamicLibrary<typeof VERSION_SYMBOLS> {
  const advice = "run `deno task build` to make one";
  let handle: Deno.DynamicLibrary<typeof VERSION_SYMBOLS>;
  try {
    handle = Deno.dlopen(path, VERSION_SYMBOLS);
  } catch (cause) {
    throw new Error(
      `no Stridewise library opens at ${path} (${(cause as Error).message}); ${advice}`,
    );
  }
  const found = `${handle.symbols.stridewise_version()}/${handle.symbols.stridewise_ffi_abi()}`;
  const wanted = `${LIBRARY_VERSION}/${FFI_ABI}`;
  if (found === wanted) return handle;
  handle.close();
  throw new Error(`${path} has ABI version ${found}, and ${wanted} is needed; ${advice}`);
}

/** Opens a library for the life of the program, or throws an error that says what to do. */
export function openLibrary(path: string | URL): Library {
  requireDeno();
  if (Deno.permissions.querySync({ name: "ffi", path }).state !== "granted") {
    throw new Error("FFI is not permitted: run with --allow-ffi");
  }
  const probe = checkVersion(path);
  const { symbols } = Deno.dlopen(path, SYMBOLS);
  probe.close();
  return {
    isas: ISAS.filter((_, index) => symbols.stridewise_ffi_supports(index)),
    processors: symbols.stridewise_ffi_processors(),
    find: symbols.stridewise_ffi_find as Library["find"],
    reduce: symbols.stridewise_ffi_reduce as Library["reduce"],
    map: symbols.stridewise_ffi_map as Library["map"],
  };
}
