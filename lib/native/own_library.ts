// Finds the library that comes with this copy. `deno task pack` writes each package's own version.

export { checkoutLibrary as ownLibrary } from "./checkout.ts";
