// The examples in the JSDoc of every export, run by the example runner.

import assert from "node:assert/strict";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };
import { command, deno, makeFolder, ROOT } from "./runner/support.ts";

interface DocumentedModule {
  symbols: { name: string; declarations: { kind: string; jsDoc?: { doc?: string } }[] }[];
}

const { stdout } = await deno(["doc", "--json", ...Object.values(config.exports)], ROOT);
const MODULES: Record<string, DocumentedModule> = JSON.parse(stdout).nodes;

/** Each example at any depth of `deno doc`'s output, and the place that it documents. */
function* examplesIn(node: unknown, place: string): Generator<[example: string, place: string]> {
  if (typeof node !== "object" || node === null) return;
  const { kind, doc, location } = node as Record<string, never>;
  if (kind === "example") yield [doc, place];
  const { filename = "", line = 0 } = location ?? {};
  const here = filename.startsWith("file:")
    ? `${relative(ROOT, fileURLToPath(filename))}:${line}`
    : place;
  for (const child of Object.values(node)) yield* examplesIn(child, here);
}

Deno.test("every exported function has an example, or links to one that has", () => {
  const values = Object.values(MODULES).flatMap(({ symbols }) => symbols)
    .filter(({ declarations }) => declarations.some((d) => /^(function|variable)$/.test(d.kind)));
  assert.ok(values.length > 0, "no export was found");
  const byName = new Map(values.map((symbol) => [symbol.name, symbol]));
  function isShown(name: string, visited: string[] = []): boolean {
    const symbol = byName.get(name);
    if (symbol === undefined || visited.includes(name)) return false;
    const text = symbol.declarations.map(({ jsDoc }) => jsDoc?.doc).join();
    const links = text.match(/(?<=@linkcode )\w+/g) ?? [];
    return !examplesIn(symbol, "").next().done ||
      links.some((to) => isShown(to, [...visited, name]));
  }
  assert.deepEqual(values.map(({ name }) => name).filter((name) => !isShown(name)), []);
});

Deno.test("every example in the JSDoc runs, and its claims hold", async () => {
  const places = new Map(
    Object.entries(MODULES).flatMap(([url, module]) => [...examplesIn(module, url)]),
  );
  assert.ok(places.size > 0, "no example was found");
  // `ignore` is for `deno test --doc`, which would not grant what the plugin's example needs.
  const documents = [...places.keys()].map((
    text,
    i,
  ) => [`${i}.md`, text.replace(" ignore\n", "\n")]);
  using folder = makeFolder({
    ...Object.fromEntries(documents),
    "deno.json": JSON.stringify({ links: [ROOT], imports: { remark: config.imports.remark } }),
  });
  const { stdout, stderr } = await command(folder.path, "--all", "--reporter=json", "-A", ".");
  assert.ok(stdout, stderr);
  const { passed, skipped, claims, examples } = JSON.parse(stdout);
  const failures = examples.flatMap(({ file, errors }: { file: string; errors: Error[] }) =>
    errors.map(({ message }) => `${[...places.values()][parseInt(file)]}: ${message}`)
  );
  assert.deepEqual(failures, []);
  assert.deepEqual({ skipped, unchecked: claims.unchecked }, { skipped: 0, unchecked: 0 });
  assert.ok(passed >= places.size, `${passed} of ${places.size} examples ran`);
  assert.ok(claims.checked >= places.size, `only ${claims.checked} claims were checked`);
});
