// The engine that the runner runs in, which also runs the blocks.

export const IN_DENO: boolean = "Deno" in globalThis;
