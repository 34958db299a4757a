// Starts server.ts in Node, or in the program that STRIDEWISE_NODE names, such as Bun.

import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { write } from "../../../.ci/pack/stage.ts";
import { ROOT } from "../../../.ci/pack/targets.ts";
import { checkoutLibrary } from "../../../lib/native/checkout.ts";
import type { Contender } from "../measure.ts";
import type { Request } from "./server.ts";

export interface Node extends Disposable {
  prepare(title: string): Promise<Contender[]>;
}

/** A file for each module, as in the package: V8 compiles a bundle differently. */
function transpileInto(folder: string): void {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    rewriteRelativeImportExtensions: true,
  };
  const files = ["lib", "tests/bench", "tests/support"].flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true, encoding: "utf8" }).map((name) =>
      join(top, name)
    )
  );
  for (const file of ["mod.ts", ...files.filter((name) => name.endsWith(".ts"))]) {
    const source = readFileSync(join(ROOT, file), "utf8");
    write(folder, file.replace(/ts$/, "js"), ts.transpile(source, compilerOptions));
  }
  write(folder, "package.json", '{ "type": "module" }');
}

export function startNode(): Node {
  const program = Deno.env.get("STRIDEWISE_NODE") ?? "node";
  console.log(`Node: ${basename(program)} ${execFileSync(program, ["--version"])}`.trim());
  const folder = mkdtempSync(join(tmpdir(), "stridewise-bench-"));
  transpileInto(folder);
  const args = [join(folder, "tests/bench/node/server.js"), fileURLToPath(checkoutLibrary())];
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask<Reply>(request: Request): Promise<Reply> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith('{"reply"')) return JSON.parse(line.value).reply;
      console.log(line.value);
    }
    throw new Error(`Node stopped on ${JSON.stringify(request)}`);
  }
  return {
    prepare: async (title) =>
      (await ask<string[]>({ title })).map((name, contender) => (
        { name, time: (repeats) => ask<number>({ contender, repeats }) }
      )),
    [Symbol.dispose]() {
      child.stdin.end();
      rmSync(folder, { recursive: true });
    },
  };
}
