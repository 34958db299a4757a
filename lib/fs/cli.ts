/**
 * The command `rename [options] <old_path> <new_path>`.
 *
 * @module
 */

import process from "node:process";
import { parseArgs } from "node:util";
import { renameError } from "./error.ts";
import { pathFault, showPath } from "./path.ts";
import { rename } from "./rename.ts";

// An npm tarball has no deno.json to read this from, so a test holds the two together.
const VERSION = "0.1.0";

const USAGE = `Usage: rename [options] <old_path> <new_path>

Renames a file or folder in one atomic step, replacing what is at <new_path>.

Options:

  -h, --help       Print this message.
  -V, --version    Print the package version.
  --               End the options, so that a path may start with a dash.
`;

const OPTIONS = {
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

/**
 * Runs the command, and returns its exit status: 0 on success, 1 if the rename failed, and 2 for a
 * wrong call.
 *
 * @example
 * ```ts
 * import { main } from "@stridewise/core/rename";
 *
 * await main(["--version"]); // returns 0
 * ```
 */
export async function main(args: string[]): Promise<number> {
  const { values, positionals, tokens } = parseArgs({
    args,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(OPTIONS, token.name) || token.value !== undefined) {
      return wrongCall(`unknown option ${showPath(args[token.index])}`);
    }
  }
  if (values.help || values.version) {
    process.stdout.write(values.help ? USAGE : `${VERSION}\n`);
    return 0;
  }
  if (positionals.length !== 2) return wrongCall(`expected 2 paths, but got ${positionals.length}`);

  try {
    await renameArguments(positionals[0], positionals[1]);
    return 0;
  } catch (error) {
    process.stderr.write(`${(error as Error).message}\n`);
    return 1;
  }
}

function wrongCall(problem: string): number {
  process.stderr.write(`Cannot rename: ${problem}\n\n${USAGE}`);
  return 2;
}

/** Bytes that are not UTF-8 reach the program as U+FFFD, and would name some other file. */
function renameArguments(oldPath: string, newPath: string): Promise<void> {
  if (!(oldPath + newPath).includes("\ufffd")) return rename(oldPath, newPath);
  const role = oldPath.includes("\ufffd") ? "old" : "new";
  const fault = pathFault(role, "is not valid UTF-8, or holds U+FFFD", "EILSEQ");
  return Promise.reject(renameError(oldPath, newPath, fault));
}

if (import.meta.main) process.exitCode = await main(process.argv.slice(2));
