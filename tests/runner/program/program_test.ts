import assert from "node:assert/strict";
import { join } from "node:path";
import {
  assertErrors,
  assertFails,
  assertHolds,
  examples,
  fence,
  makeFolder,
  namesIn,
  run,
  runFile,
  section,
  statuses,
} from "../support.ts";

const usage = (...codes: string[]) => section("usage", ...codes.map((code) => fence(code)));
const throwing = (code: string) => `<!-- run throws: true -->\n${fence(code)}`;

Deno.test("a block is a sloppy CommonJS module, with its input at an end", () =>
  assertHolds(
    7,
    `implicit = 010; // returns 8
this === exports && exports === module.exports; // returns true
require.main === module; // returns true
require("path").basename(__filename); // returns 'doc.md'
__dirname === process.cwd(); // returns true
require("fs").readFileSync(0, "utf8"); // returns ''
typeof require.resolve; // returns 'function'
return;`,
  ));

Deno.test("imports, exports, await and require work together", () =>
  assertHolds(
    3,
    `#!/usr/bin/env node
import path, { sep as separator } from "node:path";
import module from "node:module";
export * as os from "node:os";
export { EOL, default } from "node:os";
export function f() {}
const __dirname = await Promise.resolve(1);
export { separator };
path === require("path"); // returns true
typeof module.createRequire; // returns 'function'
this.undefinedName = __dirname; // returns 1`,
  ));

Deno.test("TypeScript's declarations run", () =>
  assertHolds(
    1,
    `import type { Stats } from "node:fs";
import { type Dir, PathLike } from "node:fs";
declare global { var extra: number }
export interface Point { x: number }
export namespace Unit { export const size = 2; }
export default class { constructor(private x: PathLike) {} }
function twice(x: number): number;
function twice(x: number) { return x * Unit.size; }
twice(2); // returns 4`,
    "ts",
  ));

Deno.test("specifiers resolve from the document, whatever its path and the cwd", async () => {
  const code = `import { answer } from "@scope/own";
import { startedIn } from "./near.mjs";
answer; // returns 42
require("dependency") + require("@scope/own").answer; // returns 43
startedIn.endsWith("elsewhere"); // returns true
const worker = new Worker(new URL("near.mjs", import.meta.url), { type: "module" });
worker.terminate();`;
  const home = "a b#c%20é,$(x)'";
  using folder = makeFolder({
    [`${home}/deno.json`]: '{ "name": "@scope/own", "exports": "./mod.ts" }',
    [`${home}/mod.ts`]: "export const answer: number = 42;",
    [`${home}/node_modules/dependency/index.js`]: "module.exports = 1;",
    [`${home}/docs/near.mjs`]: "export const startedIn = Deno.cwd();",
    [`${home}/elsewhere/keep`]: "",
    [`${home}/docs/a #1.md`]: examples(
      code,
      `import("./near.mjs").then((m) => {\n  m.startedIn; // returns <string>\n});
Deno.writeTextFileSync("made", "");`,
    ),
  });
  assertErrors(await runFile(folder.path, `${home}/docs/a #1.md`, { cwd: `${home}/elsewhere` }));
  assert.deepEqual(namesIn(join(folder.path, home, "docs")), ["a #1.md", "near.mjs"]);
  assert.deepEqual(namesIn(join(folder.path, home, "elsewhere")), ["keep", "made"]);
});

Deno.test("later blocks may declare the set-up's names again, and keep their lines", async () => {
  const results = await run(usage(
    `const path = require("path");\nconst x = 1;`,
    `const x = path.posix.join("a", "b"); // returns 'a/b'`,
    `var x = 2; // returns 2`,
    `\n\nmissing();`,
  ));
  assertErrors(results, [19, /missing is not defined/]);
  assert.deepEqual(results[3].errors[0].trace, ["at doc.md:19:1"]);
});

Deno.test("a var declared again is the set-up's own variable", async () => {
  const setup = "var n = 1;\nfunction read() { return n; }";
  assertErrors(await run(usage(setup, "var n = n + 1;\nread(); // returns 2")));
});

Deno.test("imports may be repeated or replaced, and stay live", async () => {
  const files = {
    "a.mjs": "export let n = 0; export const step = () => n++;",
    "b.mjs": "export const n = 9;",
  };
  const results = await run(
    usage(
      `import { n, step } from "./a.mjs";\nconst first = () => n;`,
      `import { n, step } from "./a.mjs";\nstep();\nn; // returns 1`,
      `import { n } from "./b.mjs";\n[n, first()]; // returns [9, 0]`,
      `import { n as first } from "./b.mjs";\nfirst; // returns 9`,
    ),
    {},
    files,
  );
  assertErrors(results);
});

Deno.test("the set-up's claims count once, and its expected errors do not stop later blocks", async () => {
  const results = await run(
    usage("null.x; // throws <TypeError>\n1; // returns 2", "3; // returns 3"),
  );
  assertErrors(results, [5, /got 1/]);
  assert.deepEqual(results.map(({ claims }) => claims.checked), [2, 1]);
});

Deno.test("a set-up that exits or returns fails the blocks that it keeps from running", async () => {
  assertErrors(await run(usage("Deno.exit(0);", "1;")), [7, /before the block itself started/]);
  assertErrors(await run(usage("return;", "1;")), [7, /before the block itself started/]);
});

Deno.test("an uncaught error fails at its statement, however late and whatever is thrown", async () => {
  await assertFails(`1;\nsetTimeout(() => Promise.reject(new Error("late")), 50);`, [2, /late/]);
  await assertFails(`1;\nprocess.nextTick(() => null.x);`, [2, /TypeError/]);
  await assertFails(`1;\nthrow undefined;`, [2, /^Uncaught undefined/]);
  await assertFails(`process.on("exit", () => process.exitCode = 0);\nnull.x;`, [2, /TypeError/]);
  await assertFails(`process.exitCode = 3;`, [0, /Exited with code 3/]);
  await assertFails(`await new Promise(() => {});`, [0, /Exited with code 1/]);
});

Deno.test("an error that the block's own handler takes is no failure", () =>
  assertHolds(0, `process.on("uncaughtException", () => {});\nsetTimeout(() => null.x);`));

Deno.test("columns count from the source line, in quotes and in TypeScript", async () => {
  const quoted = "> ```ts\n> const a: number = 1; /* returns 2 */ nope(); // returns 1\n> ```";
  const [{ errors }] = await run(section("examples", quoted));
  assert.deepEqual(errors.map(({ line, column }) => [line, column]), [[4, 24], [4, 40]]);
});

Deno.test("an import that does not resolve fails at its line, used or not", async () => {
  const codes = [`import { a } from "./none.js";`, `import { jion } from "node:path";`];
  const blocks = ["js", "ts"].flatMap((tag) => codes.map((code) => fence(`1;\n${code}`, tag)));
  assertErrors(
    await run(section("examples", ...blocks)),
    [5, /none\.js/],
    [10, /jion/],
    [15, /none\.js/],
    [20, /jion/],
  );
});

Deno.test("throws: true is met by a thrown error, early or late", async () => {
  const codes = [
    "null.x;",
    "JSON.parse('{');",
    "setTimeout(() => { throw 1; });",
    "await Promise.reject(1);",
  ];
  assertErrors(await run(section("examples", ...codes.map(throwing))));
});

Deno.test("throws: true is not met by any other way to end", async () => {
  const codes = [
    "1;",
    "var = ;",
    "require('none');",
    "import 'none';",
    "await import('./none.js');",
    "console.error('error: Uncaught Error: x'); process.exit(1);",
    "process.on('uncaughtException', () => setTimeout(process.exit, 50, 1)); setTimeout(() => null.x);",
  ];
  const results = await run([
    section("examples", ...codes.map(throwing), "<!-- run timeout: 300 -->", throwing("for (;;);")),
    section("usage", fence("null.x;"), throwing("null.y;")),
    section("usage", fence("setTimeout(() => null.x);"), throwing("1;")),
  ].join("\n"));
  assert.deepEqual(statuses(results), Array(codes.length + 5).fill("failed"));
  assert.match(results.at(-1)!.errors[0].message, /prepended block/);
});

Deno.test("a cwd setting starts at the document's folder, and must exist", async () => {
  const block = (cwd: string) => `<!-- run cwd: "${cwd}" -->\n${fence("Deno.statSync('here');")}`;
  const results = await run(section("examples", block("sub"), block("none")), {}, {
    "sub/here": "",
  });
  assertErrors(results, [9, /cwd ".*none" is not an existing folder/]);
});

Deno.test("a block may write only in its own folders, and a denial names the flag", async () => {
  using outside = makeFolder();
  const text = examples(
    `Deno.writeTextFileSync("a", Deno.env.get("PATH")); Deno.makeTempFileSync();`,
    `Deno.writeTextFileSync(${JSON.stringify(join(outside.path, "a"))}, "");`,
    `Deno.hostname();`,
  );
  assertErrors(await run(text), [8, /--allow-write/], [12, /--allow-sys/]);
  assertErrors(await run(text, { permissions: [`--allow-write=${outside.path}`, "--allow-sys"] }));
  assertErrors(await run(text, { permissions: ["--allow-write"] }), [12, /--allow-sys/]);
});

Deno.test("throws: true is met by an error that a throws claim takes", async () => {
  const codes = ["null.x; // throws <TypeError>", "require('none'); // throws <Error>"];
  assert.deepEqual(statuses(await run(section("examples", ...codes.map(throwing)))), [
    "passed",
    "failed",
  ]);
});

Deno.test("an export of an undeclared name is a syntax error", () =>
  assertFails("1;\nexport { nope };", [2, /SyntaxError: Export 'nope'/]));

Deno.test("reading includes asking whether a file exists", () =>
  assertHolds(1, `require("fs").existsSync(__filename); // returns true`));

Deno.test("tests, which would not run, get a warning", async () => {
  const [{ warnings }] = await run(examples(`Deno.test("a", () => null.x);\nimport "node:test";`));
  assert.deepEqual(warnings.map(({ line, rule }) => [line, rule]), [[4, "idle-test"], [
    5,
    "idle-test",
  ]]);
});

Deno.test("TypeScript may import types from a module that does not exist at run time", () =>
  assertHolds(1, `import { Size } from "./types.d.ts";\nconst a: Size = 1; // returns 1`, "ts"));

// The word "module" would have the block treated as one that loads libraries.
Deno.test("a block without libraries, which starts light, still has workers and WebAssembly", () =>
  assertHolds(
    3,
    `await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)); // returns <Module>
const worker = new Worker("data:text/javascript,postMessage(7); close()", { type: "mod" + "ule" });
(await new Promise((resolve) => worker.onmessage = resolve)).data; // returns 7
(await import("node:path/posix")).sep; // returns '/'`,
  ));
