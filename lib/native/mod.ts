export { type Backend, backend, type Configuration, configure } from "./backend.ts";
export type { Isa } from "./library.ts";
