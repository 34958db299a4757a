// What a block gets from the place of its document: its package, and the exports of its file.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Block, blockOf } from "../read/fence.ts";
import type { Exports } from "../read/select.ts";
import { isGlobal, type Step } from "./plan.ts";
import { surveyOnce } from "./survey.ts";

/** The nearest package.json. */
export interface Package {
  folder: string;
  name?: unknown;
  type?: unknown;
  exports?: unknown;
}

export function packageAround(folder: string): Package | undefined {
  const path = join(folder, "package.json");
  if (!existsSync(path)) {
    return dirname(folder) === folder ? undefined : packageAround(dirname(folder));
  }
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")), folder };
  } catch {
    // The engine says what is wrong with it, if it matters.
    return undefined;
  }
}

function fileAt(path: string): string | undefined {
  try {
    return createRequire(join(path, "index.js")).resolve(path);
  } catch {
    return undefined;
  }
}

/**
 * The file that a specifier means, where the engine would not find it: in a package without
 * `exports` that loads itself, or beside a set-up file.
 */
export function fileMeant(specifier: string, block: Block, home?: Package): string | undefined {
  if (block.file && /^\.\.?(\/|$)/.test(specifier)) {
    return fileAt(resolve(dirname(block.file), specifier));
  }
  if (typeof home?.name !== "string" || home.exports != null) return undefined;
  if (!`${specifier}/`.startsWith(`${home.name}/`)) return undefined;
  return fileAt(join(home.folder, specifier.slice(home.name.length) || sep));
}

/** A set-up that puts in scope those exports of a source file that the steps use, if any. */
export function stepForExports(steps: readonly Step[], path: string, exports: Exports): Step[] {
  const wanted = new Set<string>();
  const given = new Set<string>();
  for (const { needs, gives } of steps.map(({ block }) => surveyOnce(block))) {
    for (const name of needs) if (!given.has(name)) wanted.add(name);
    for (const name of gives) given.add(name);
  }
  const from = `from ${JSON.stringify(pathToFileURL(path).href)};`;
  const known = [...wanted].filter((name) => exports.names.has(name));
  const others = [...wanted].filter((name) => !exports.names.has(name) && !isGlobal(name));
  let code = known.map((name) => `import { ${exports.names.get(name)} as ${name} } ${from}`).join(
    "",
  );
  if (exports.open && others.length > 0) {
    // As globals, so that a name which is no export stays undeclared.
    code += `import * as $exports ${from} for (const name of ${JSON.stringify(others)}) {` +
      "const owner = name in $exports ? $exports : Object($exports.default);" +
      "if (name in owner) globalThis[name] = owner[name]; }";
  }
  const block = blockOf(code, { line: steps.at(-1)!.block.line - 1, column: 1 });
  return code ? [{ block, role: "setup", lends: true }] : [];
}
