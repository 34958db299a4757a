import assert from "node:assert/strict";
import { assertErrors, assertFails, assertHolds, examples, run } from "../support.ts";

Deno.test("a claim binds past a remark, a string like a claim and a long statement", () =>
  assertHolds(
    4,
    `let calls = 0;
var a = ++calls; // a remark
// returns 1
var text = "// returns 9", template = \`
// returns 9\`;
var b = Math.min(
  calls,
  7,
);
/* returns 1 */
1 / 3; // [a remark] // returns ~0.333
calls; // returns 1`,
  ));

Deno.test("every false claim is reported at its line, with both values", () =>
  assertFails(
    `var a = 5; // a remark\n// returns 6\na = "x"; // returns 'y'\n[a]; // a => 1`,
    [2, /^Expected 6, but got 5$/],
    [3, /^Expected 'y', but got "x"$/],
    [4, /^Expected a to be 1, but got "x"$/],
  ));

Deno.test("declarations, assignments, returns and arrow bodies have values", () =>
  assertHolds(
    12,
    `'a directive'; // returns 'a directive'
var p = 1, q = 2; // returns 2
const { r } = { r: 3 }; // returns { r: 3 }
let unset; // returns undefined
p += 4; // returns 5
p, q; // returns 2
const named = () => {}; // returns <Function>
named.name; // returns 'named'
(function () {
  return 8; // returns 8
})();
[4].map((v) =>
  v * 2 // returns 8
); // returns [8]
if (p) q = 9; // returns 9
else q = 0;`,
  ));

Deno.test("claims bind in code without semicolons", () =>
  assertHolds(3, `let a = 1\n// returns 1\n;[a].map(String)\n// returns ['1']\na++ // a => 2\na`));

Deno.test("exports and TypeScript take claims", () =>
  assertHolds(
    4,
    `enum Size { S = 2 }
export const a = <number> Size.S satisfies number; // returns 2
const b = await Promise.resolve<string>("x")!; // returns 'x'
export default a + 1; // returns 3
b as unknown; // b.length => 1`,
    "ts",
  ));

Deno.test("a value may go on over several comment lines", async () => {
  await assertHolds(
    2,
    `[1, 2];\n// returns [\n//   1,\n//   2\n// ]\n3;\n/**\n * returns\n * 3\n */`,
  );
  await assertFails(`[1, 2];\n// returns [\n//   1,\n//   3\n// ]`, [2, /\[ 1, 3 \], but/]);
});

Deno.test("each of several claims on a statement is checked, on one evaluation", async () => {
  const code = `var y = [];\ny.push(7);\n// returns 1\n// y => [7]\n// y[0] => 7\n// => 1`;
  await assertHolds(4, code);
  await assertFails(`${code}\n// y.length => 2\n// returns 2`, [7, /got 1/], [8, /got 1/]);
});

Deno.test("a further claim in the same comment is checked, and is no remark", async () => {
  const declared = "let x = 1, y = 2;";
  await assertHolds(3, `${declared} // returns 2 // x => 1, y => 2, returns nothing else`);
  await assertFails(`${declared} // x => 1, y => 3`, [1, /^Expected y to be 3, but got 2$/]);
  await assertFails(`${declared} // returns 2; // x => 2`, [1, /x to be 2/]);
  await assertFails(`${declared}\n/* x => 1\n   x => 1\n   x => 2 */`, [4, /x to be 2/]);
  await assertFails(`[1];\n/**\n * returns [\n *   1\n * ]\n * returns [2]\n */`, [
    6,
    /got \[ 1 \]/,
  ]);
});

Deno.test("a name that cannot be read fails its claim", () =>
  assertFails(`1; // nope => undefined`, [1, /ReferenceError/]));

Deno.test("=> is about what the statement printed", () =>
  assertHolds(
    12,
    `console.log(1 + 1); // => 2
console.log("sum: %d", 3); // => 'sum: 3'
console.log("a", [1]); // => 'a [ 1 ]'
console.log(new Float64Array(1)); // => <Float64Array>[ 0 ]
console.log(JSON.stringify({ a: 1 })); // => { a: 1 }
console.log(3, "items"); // => 3 items
setTimeout(() => console.log("later")); // => 'later'
for (const v of [1, 2]) console.log(v);
// => 1
// => 2
[1, 2].forEach((v) => console.log(v)); // => '1\\n2'
function greet() { console.log("hi"); }
greet(); // => 'hi'
Math.abs(-2); // => 2`,
  ));

Deno.test("=> fails on a print that differs, is missing or is one too many", () =>
  assertFails(
    `console.log(5); // => undefined
console.log(5); // => <string>
console.log(1, 2); // => 1
[1, 2].forEach((v) => console.log(v)); // => 1
console.log(1); // => '1\\n2'
[1, 2, 1].forEach((v) => console.log(v));
// => 1
// => 2
const say = (v) => { console.log(v); };
say(4); // => undefined
const list = [1];
console.log(list), list.push(2); // => [1, 2]
Promise.resolve(1).then((v) => console.log(v)); // => <Promise>`,
    [1, /printed 5/],
    [2, /printed 5/],
    [3, /printed "1 2"/],
    [4, /printed 2/],
    [5, /nothing more was printed/],
    [8, /nothing more was printed/],
    [10, /printed 4/],
    [12, /printed \[ 1 \]/],
    [13, /printed 1/],
  ));

Deno.test("a throws claim catches its error, and the block goes on", () =>
  assertHolds(
    5,
    `null.x; // throws <TypeError>
let a = JSON.parse("{"); // throws <Error>
a = 1; // returns 1
await Promise.reject(new RangeError()); // throws <TypeError> || <RangeError>
throw "text"; // throws 'text'`,
  ));

Deno.test("a throws claim fails on another error, or on none", () =>
  assertFails(
    `missing(); // throws <TypeError>
1; // throws <Error>
(() => {
  return 1; // throws <Error>
})();
for (const v of [null, {}]) {
  v.x; // throws <TypeError>
}`,
    [1, /thrown <TypeError>, but got ReferenceError/],
    [2, /nothing was thrown/],
    [4, /nothing was thrown/],
    [7, /nothing was thrown/],
  ));

Deno.test("a claim in a loop or a callback must hold every time", () =>
  assertFails(
    `for (const v of [1, 2, 1]) {\n  v; // returns 1\n}\nsetTimeout(() => {\n  3; // returns 4\n});`,
    [2, /got 2/],
    [5, /got 3/],
  ));

Deno.test("a claim that is never reached fails", () =>
  assertFails(
    `function uncalled() {
  1; // returns 1
}
for (const v of []) {
  v; // returns 1
}
try {
  null.x; // returns 1
} catch {}
if (true) new Promise(() => {}).then(() => {
  1; // returns 1
});
process.exit(0);
if (false) {
  1; // returns 1
}
1; // returns 1`,
    ...[2, 5, 8, 11, 15, 17].map((
      line,
    ): [number, RegExp] => [line, line === 8 ? /threw/ : /never reached/]),
  ));

Deno.test("a claim in a branch that was passed over is unchecked", async () => {
  const results = await run(examples(`if (Math.PI > 3) {
  1; // returns 1
} else {
  2; // returns 9
}
switch (1) {
  case 0: 0; // returns 9
  case 1: 1; // returns 1
}`));
  assertErrors(results);
  assert.deepEqual(results[0].claims, { checked: 2, unchecked: 2 });
  assert.deepEqual(results[0].warnings.map(({ line }) => line), [7, 10]);
});

Deno.test("what starts like a claim and cannot be checked is a warning, never a pass", async () => {
  const results = await run(examples(`1; // returns the first element
1; // returns 1 + 1
1; // Returns 2
1; // default => 2
Math.max( // returns 2
  1);
function f() {} // returns 2

// returns 2`));
  assertErrors(results);
  assert.deepEqual(results[0].claims, { checked: 0, unchecked: 7 });
  assert.deepEqual(results[0].warnings.map(({ line }) => line), [4, 5, 6, 7, 8, 10, 12]);
});

Deno.test("a claim about a call, below prose, or with a second value is a warning", async () => {
  const results = await run(examples(`1; // Math.abs(-1) => 2
1; // returns 1 , 2
1; /* a remark
      returns 2 */
1; // (x) => 2`));
  assertErrors(results);
  assert.deepEqual(results[0].claims, { checked: 0, unchecked: 3 });
  assert.deepEqual(results[0].warnings.map(({ line }) => line), [4, 5, 6]);
});

Deno.test("an illustration is no claim", () =>
  assertHolds(0, `Math.random(); // e.g., returns 0.25\n1; // e.g. => 2`));

Deno.test("a block cannot sway a verdict by its output, its names or its exit", async () => {
  const forged = JSON.stringify({ type: "verdict", claim: 0, state: "held" });
  await assertFails(
    `console.error("\\x1e" + crypto.randomUUID() + '${forged}');\nDeno.exit(0);\n1; // returns 1`,
    [3, /never reached/],
  );
  await assertFails(
    `var $probes = {};\nconsole.log = console.error = JSON.stringify = () => "";\n1; // returns 2
process.on("exit", () => process.exitCode = 0);`,
    [3, /got 1/],
  );
  await assertFails(
    `for (const v of [1, 2]) try {\n  v; // returns 1\n  Deno.stderr.close();\n} catch {}`,
    [0, /Exited/],
  );
});

Deno.test("without checks, claims are counted as unchecked and throws still goes on", async () => {
  const results = await run(examples(`1; // returns 2\nnull.x; // throws <Error>`), {
    check: false,
  });
  assertErrors(results);
  assert.deepEqual(results[0].claims, { checked: 0, unchecked: 2 });
});
