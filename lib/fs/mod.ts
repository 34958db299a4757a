/**
 * Atomic renaming of files and folders, with a callback, as a promise or synchronously.
 *
 * @module
 */

export type { RenameError } from "./error.ts";
export type { FilePath } from "./path.ts";
export { type Rename, rename } from "./rename.ts";
