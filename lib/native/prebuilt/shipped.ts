// The libraries that this copy ships: none. `deno task pack` replaces this file with a call of
// useEmbedded for JSR, and of useFiles for npm.

import { checkoutLibrary } from "../library.ts";
import { locateWith } from "../state.ts";

locateWith(() => {
  try {
    return checkoutLibrary();
  } catch {
    throw new Error("this copy is source only: install a package made by `deno task pack`");
  }
});
