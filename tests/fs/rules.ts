// POSIX's rules for a rename, checked in a process of its own: any runtime, with any permissions.

import assert from "node:assert/strict";
import { sandbox, type Tree } from "./sandbox.ts";

const LINKED = { real: { sub: {}, x: "real" }, w: { link: "-> ../real/sub", x: "bystander" } };

const SUCCESSES: [string, Tree, string, string, Tree][] = [
  ["a file takes a new name", { a: "A" }, "a", "b", { b: "A" }],
  ["a file moves to another folder", { a: "A", d: {} }, "a", "d/b", { d: { b: "A" } }],
  ["a file replaces a file", { a: "A", b: "B" }, "a", "b", { b: "A" }],
  ["a file renamed to itself stays", { a: "A" }, "a", "./a", { a: "A" }],
  ["a folder takes a new name", { a: { f: "F" } }, "a", "b", { b: { f: "F" } }],
  ["a folder replaces an empty folder", { a: { f: "F" }, b: {} }, "a", "b", { b: { f: "F" } }],
  ["a link is renamed, not its target", { a: "-> t", t: "T" }, "a", "b", { b: "-> t", t: "T" }],
  ["a dangling link is renamed", { a: "-> gone" }, "a", "b", { b: "-> gone" }],
  ["a link is replaced, not its target", { a: "A", b: "-> t", t: "T" }, "a", "b", {
    b: "A",
    t: "T",
  }],
  ["a file replaces a link to a folder", { a: "A", b: "-> d", d: {} }, "a", "b", { b: "A", d: {} }],
  [
    "the parent of a link is the parent of its target",
    { a: "outer", d: { a: "inner", e: {} }, link: "-> d/e" },
    "link/../a",
    "b",
    { a: "outer", b: "inner", d: { e: {} }, link: "-> d/e" },
  ],
  ["a target beyond a link and ..", { ...LINKED, new: "N" }, "new", "w/link/../x", {
    ...LINKED,
    real: { sub: {}, x: "N" },
  }],
  [
    "a chain of links, dots and slashes",
    { ...LINKED, l: "-> w/link/.." },
    "l/.//sub/../../w/x",
    "l/y",
    {
      real: { ...LINKED.real, y: "bystander" },
      w: { link: LINKED.w.link },
      l: "-> w/link/..",
    },
  ],
  [".. after a plain folder", { a: "A", d: {} }, "d/../a", "d/./../b", { b: "A", d: {} }],
  ["a folder named with a slash", { a: { f: "F" } }, "a/", "b", { b: { f: "F" } }],
  ["a folder to a new name with a slash", { a: { f: "F" } }, "a", "b//", { b: { f: "F" } }],
  ["names that only look like dots", { "...": "A" }, "...", "..a.", { "..a.": "A" }],
];

const DOT = Deno.build.os === "linux" ? "EBUSY" : "EINVAL";

const FAILURES: [string, Tree, string, string, string][] = [
  ["a missing file", { b: "B" }, "a", "b", "ENOENT"],
  ["a move to a missing folder", { a: "A" }, "a", "d/b", "ENOENT"],
  ["a folder over a non-empty folder", { a: { f: "F" }, b: { g: "G" } }, "a", "b", "ENOTEMPTY"],
  ["a folder into itself", { a: { f: "F" } }, "a", "a/b", "EINVAL"],
  ["a file over a folder", { a: "A", b: {} }, "a", "b", "EISDIR"],
  ["a folder over a file", { a: {}, b: "B" }, "a", "b", "ENOTDIR"],
  ["a file named as a folder", { a: "A" }, "a/", "b", "ENOTDIR"],
  ["a name that is too long", { a: "A" }, "a", "b".repeat(300), "ENAMETOOLONG"],
  ["a file over a file named as a folder", { a: "A", keep: "K" }, "a", "keep/", "ENOTDIR"],
  ["a file to a new name with a slash", { b: "B" }, "b", "nodir/", "ENOTDIR"],
  ["a folder over a file named as a folder", { a: {}, keep: "K" }, "a", "keep/", "ENOTDIR"],
  ["a link to a folder, named with a slash", LINKED, "w/link/", "b", "ENOTDIR"],
  ["a missing folder before ..", { c: "C" }, "c", "missing/../d", "ENOENT"],
  ["a dangling link before ..", { c: "C", l: "-> gone" }, "l/../c", "d", "ENOENT"],
  ["a file before ..", { c: "C", f: "F" }, "c", "f/../d", "ENOTDIR"],
  ["a link to a file before ..", { c: "C", l: "-> c" }, "c", "l/../d", "ENOTDIR"],
  ["a loop of links before ..", { c: "C", l: "-> l" }, "c", "l/../d", "ELOOP"],
  ["a file before .", { a: "A", keep: "K" }, "a", "keep/.", "ENOTDIR"],
  ["a source that ends in .", LINKED, "real/sub/.", "e", DOT],
  ["a source that ends in ..", LINKED, "real/sub/../", "e", DOT],
  ["a target that ends in .", { a: {}, b: {} }, "a", "b/./", DOT],
  ["an empty source", { f: "F" }, "", "f", "ENOENT"],
  ["an empty target", { f: "F" }, "f", "", "ENOENT"],
];

const program = (module: string, moves: unknown) => `
  import { rename } from ${JSON.stringify(module)};
  const forms = {
    sync: rename.sync,
    callback: (from, to) => new Promise((resolve) => rename(from, to, resolve)),
    promise: (from, to) => rename(from, to).then(() => null, (error) => error),
  };
  const errors = [];
  for (const { form, from, to } of ${JSON.stringify(moves)}) {
    const error = await forms[form](from, to);
    errors.push(error && { ...error, message: error.message });
  }
  console.log(JSON.stringify(errors));`;

/**
 * Tries every rule in every form, by relative and absolute paths. `run` runs a program that imports
 * `module`, in the folder that holds all the files, and returns its output.
 */
export async function checkRules(
  module: string,
  run: (source: string, folder: string) => Promise<string>,
): Promise<void> {
  const cases = [...SUCCESSES, ...FAILURES].flatMap(([name, before, from, to, outcome]) =>
    ["sync", "callback", "promise"].flatMap((form) =>
      [true, false].map((isAbsolute) => ({ name, before, from, to, outcome, form, isAbsolute }))
    )
  );
  using folder = sandbox(Object.fromEntries(cases.map(({ before }, i) => [i, before])));
  const moves = cases.map(({ form, from, to, isAbsolute }, i) => {
    const place = (path: string) =>
      path && (isAbsolute ? folder.at(`${i}/${path}`) : `${i}/${path}`);
    return { form, from: place(from), to: place(to) };
  });
  const errors = JSON.parse(await run(program(module, moves), folder.root));
  const trees = folder.read();
  for (const [i, { name, before, outcome }] of cases.entries()) {
    const { form, from, to } = moves[i], error = errors[i];
    const fails = typeof outcome === "string";
    assert.deepEqual(
      { name, form, tree: trees[i], error: error && [error.code, error.path, error.dest] },
      { name, form, tree: fails ? before : outcome, error: fails ? [outcome, from, to] : null },
    );
    if (fails) assert.ok(error.message.startsWith(`Cannot rename "${from}" to "${to}": `), name);
  }
}
