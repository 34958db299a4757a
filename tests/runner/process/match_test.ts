import assert from "node:assert/strict";
import { matches } from "../../../lib/runner/process/child/match.ts";
import { parsePattern } from "../../../lib/runner/claims/pattern.ts";

const inspect = (value: unknown, depth: number) => Deno.inspect(value, { depth });

function check(text: string, holds: unknown[], fails: unknown[]): void {
  const { pattern } = parsePattern(text);
  for (const value of holds) {
    assert.ok(matches(pattern, value, inspect), `${Deno.inspect(value)} is ${text}`);
  }
  for (const value of fails) {
    assert.ok(!matches(pattern, value, inspect), `${Deno.inspect(value)} is not ${text}`);
  }
}

Deno.test("plain numbers match within ten machine epsilons, relatively", () => {
  const ulp = Number.EPSILON;
  check("1.0", [1, 1 + 10 * ulp, 1 - 10 * ulp], [1 + 11 * ulp, "1", 1n, true, [1], NaN, Infinity]);
  check("0.3", [0.1 + 0.2], [0.300001]);
  check("1e-300", [1e-300], [0, 2e-300]);
  check("0", [0, -0], [5e-324, null, false, ""]);
  check("-0", [-0], [0]);
  check("-0x10", [-16], [16]);
  check("1_000", [1000], [1]);
  check("NaN", [NaN], [undefined, "NaN", 0]);
  check("-Infinity", [-Infinity], [Infinity, -Number.MAX_VALUE]);
});

Deno.test("~ matches what rounds to the digits shown", () => {
  check("~3.382", [3.3815, 3.38249], [3.38149, 3.38251, -3.382, "3.382", NaN]);
  check("~3.380", [3.3804], [3.381]);
  check("~-1.5e-7", [-1.54e-7], [-1.56e-7, 0]);
  check("~100", [100.4], [101]);
  check("~0.0", [0.04, -0.04], [0.06]);
  check("~1e999", [], [1, Infinity]);
});

Deno.test("other literals match only themselves", () => {
  check(String.raw`'it\'s \x41\u0042\u{1F600}\n'`, ["it's AB😀\n"], ["it's AB😀"]);
  check("'...'", ["..."], ["abc"]);
  check("-12n", [-12n], [-12, 12n]);
  check("true", [true], [1, "true"]);
  check("null", [null], [undefined, 0]);
  check("undefined", [undefined], [null]);
});

Deno.test("arrays match element by element, and ... takes any run", () => {
  check("[1, 2]", [[1, 2], Float64Array.of(1, 2)], [[1], [1, 2, 3], [2, 1], new Set([1, 2])]);
  check("[]", [[]], [[undefined], {}, "", { length: 0 }]);
  check("[1, ..., 4]", [[1, 4], [1, 4, 3, 4]], [[1], [1, 4, 5], [0, 4]]);
  check("[..., 2, ..., 2]", [[2, 2], [1, 2, 3, 2]], [[2], [2, 2, 1]]);
  check("[...]", [[], [1]], [{}, "a"]);
});

Deno.test("objects match with exactly their keys, unless ... allows more", () => {
  check("{ a: 1, 'b c': [~0.3] }", [{ "b c": [1 / 3], a: 1 }], [{ a: 1 }, null]);
  check("{ a: undefined }", [{ a: undefined }], [{}, { a: undefined, b: 1 }]);
  check("{}", [{}, Object.create(null)], [{ a: 1 }, [], new Map(), new Date(), Promise.resolve()]);
  check("{ a: 1, ... }", [{ a: 1 }, { a: 1, b: 2 }], [{ b: 2 }]);
  check("{...}", [{}, { a: 1 }], [[], null, 1, Promise.resolve({})]);
});

Deno.test("<Type> names a class or a typeof, and may have contents", () => {
  check("<Error>", [new Error(), new TypeError()], [{ name: "Error" }, Error]);
  check("<TypeError>", [new TypeError()], [new Error()]);
  check("<string>", ["a"], [1, null]);
  check("<Object>", [{}, Object.create(null)], [null, undefined, 1, "a"]);
  check("<Float64Array>[ 1 ]", [Float64Array.of(1)], [Float32Array.of(1), [1], Float64Array.of(2)]);
  check("<Map>[ ['a', 1] ]", [new Map([["a", 1]])], [new Map()]);
  check("<Map>{} || <Set>{}", [new Map(), new Set()], [new Map([["a", 1]]), new Set([1])]);
  check("<Promise>{...}", [Promise.resolve()], [{}]);
  check("<Error>{ message: 'x' }", [new Error("x")], [new Error("y")]);
  check("[ 1 || <string> ] || null", [[1], ["a"], null], [[2], 1]);
});

Deno.test("two integers match only if they are equal", () => {
  check("1700000000000000", [17e14], [17e14 + 1]);
  check("1700000000000000.0", [17e14], [17e14 + 1]);
  check("9007199254740993", [], [2 ** 53, 2 ** 53 + 2]);
  check("123456789012345680000", [123456789012345680000], [123456789012345700000]);
  check("3", [3 + 2 * Number.EPSILON], []);
});

Deno.test("an instance with a toString of its own matches its text, to the last digit", () => {
  const decimal = (text: string) =>
    new (class {
      toString = () => text;
    })();
  check("'file:///b'", [new URL("file:///a/../b")], [new URL("file:///a"), ["file:///b"]]);
  check("2.50", [decimal("2.5")], [decimal("2.51"), decimal(""), [2.5], Float64Array.of(2.5)]);
  check("1.00000000000000000001", [decimal("1.00000000000000000001")], [
    decimal("1.00000000000000000002"),
  ]);
  check("'[object Object]'", [], [{}]);
});

Deno.test("a printed size, a count of further items and a kind of prototype are checked", () => {
  check("Set(2) { 1 }", [], [new Set([1])]);
  check("[ 1, ... 2 more items ]", [[1, 2, 3]], [[1, 2], [1, 2, 3, 4]]);
  check("[ <2 empty items> ]", [Array(2)], [[1, 2]]);
  check("[Object: null prototype] {}", [Object.create(null)], [{}]);
  check("Map { a: 1 }", [new Map([["a", 1]])], [new Map([["a", 2]]), { a: 1 }]);
  check("[NaN]", [[NaN]], [NaN]);
});
