import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { ROOT } from "./support.ts";

const STAGES = ["common", "read", "claims", "program", "process", "judge"];
const HOME = join(ROOT, "lib/runner");

const IMPORTS = new Map(
  readdirSync(HOME, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"))
    .map((name) => [
      name,
      [...readFileSync(join(HOME, name), "utf8").matchAll(/ from "(\.[^"]*)";$/gm)]
        .map(([, specifier]) => join(dirname(name), specifier)),
    ]),
);

Deno.test("no stage of the runner imports from a later one, and no imports form a circle", () => {
  const stageOf = (name: string) =>
    name.includes(sep) ? STAGES.indexOf(name.split(sep)[0]) : STAGES.length;
  const cleared = new Set<string>();
  function visit(name: string, path: string[]): void {
    assert.ok(!path.includes(name), `a circle: ${[...path, name].join(", ")}`);
    if (cleared.has(name)) return;
    assert.ok(stageOf(name) >= 0, `${name} is in no stage`);
    for (const imported of IMPORTS.get(name)!) {
      assert.ok(stageOf(imported) <= stageOf(name), `${name} imports ${imported}`);
      visit(imported, [...path, name]);
    }
    cleared.add(name);
  }
  for (const name of IMPORTS.keys()) visit(name, []);
  assert.ok(cleared.size > STAGES.length);
});
