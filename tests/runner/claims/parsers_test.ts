import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inspect } from "node:util";
import fc from "fast-check";
import { parseClaim } from "../../../lib/runner/claims/claim.ts";
import { parsePattern, type Pattern } from "../../../lib/runner/claims/pattern.ts";
import { readComment } from "../../../lib/runner/claims/loose.ts";
import { matches } from "../../../lib/runner/process/child/match.ts";
import { parsePairs, parseSettings } from "../../../lib/runner/read/settings.ts";
import { SEED } from "../../support/random.ts";

const RUNS = { seed: SEED, numRuns: 1000 };
const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(...`,:"'\\[]{} \n`), fc.string({ unit: "binary", maxLength: 1 })),
});
const name = fc.stringMatching(/^[A-Za-z_$][\w$]{0,8}$/);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const of = <K extends string>(kind: K) => (text: unknown) => ({ kind, text: String(text) });

const { value } = fc.letrec<Record<"value" | "single" | "part" | "container", Pattern>>((tie) => ({
  value: fc.oneof(
    { depthSize: "medium", maxDepth: 3 },
    tie("single"),
    fc.array(tie("single"), { minLength: 2, maxLength: 3 })
      .map((options) => ({ kind: "either" as const, options })),
  ),
  single: fc.oneof(
    { maxDepth: 3 },
    fc.double().map(of("number")),
    finite.map(of("rounded")),
    fc.bigInt().map(of("bigint")),
    fc.constantFrom(true, false, null, undefined).map(of("word")),
    anyText.map((value) => ({ kind: "string" as const, value })),
    name.map((name) => ({ kind: "type" as const, name })),
    fc.tuple(name, tie("container"))
      .map(([name, contents]) => ({ kind: "type" as const, name, contents })),
    tie("container"),
  ),
  part: fc.oneof(tie("value"), fc.constant({ kind: "rest" as const })),
  container: fc.oneof(
    fc.array(tie("part"), { maxLength: 4 }).map((items) => ({ kind: "array" as const, items })),
    fc.tuple(fc.array(fc.tuple(anyText, tie("part")), { maxLength: 3 }), fc.boolean())
      .map(([entries, open]) => ({ kind: "object" as const, entries, open })),
  ),
}));

function print(pattern: Pattern): string {
  switch (pattern.kind) {
    case "rounded":
      return `~${pattern.text}`;
    case "bigint":
      return `${pattern.text}n`;
    case "string":
      return JSON.stringify(pattern.value);
    case "rest":
      return "...";
    case "array":
      return `[ ${pattern.items.map(print).join(", ")} ]`;
    case "object": {
      const entries = pattern.entries.map(([key, part]) =>
        `${JSON.stringify(key)}: ${print(part)}`
      );
      return `{${[...entries, ...pattern.open ? ["..."] : []].join(",\n")}}`;
    }
    case "type":
      return `<${pattern.name}>${pattern.contents ? print(pattern.contents) : ""}`;
    case "either":
      return pattern.options.map(print).join(" || ");
    default:
      return (pattern as { text: string }).text;
  }
}

/** Text made of the tokens that a parser knows, which gets further into it than noise does. */
const soup = (...tokens: string[]) =>
  fc.string({
    unit: fc.oneof({ arbitrary: fc.constantFrom(...tokens), weight: 9 }, anyText),
    maxLength: 12,
  });

function assertOnlyRefuses(parse: () => unknown, message: RegExp): void {
  try {
    parse();
  } catch (error) {
    assert.ok(error instanceof SyntaxError, String(error));
    assert.match(error.message, message);
  }
}

Deno.test("a printed claim parses back, with or without a remark", () => {
  const start = fc.constantFrom(
    ["returns ", "returns"],
    ["=> ", "shows"],
    ["y.z[0] => ", "holds"],
    ["throws ", "throws"],
  );
  const remark = fc.constantFrom("", ";", " (the sum)", " // of 3", ", as before");
  fc.assert(
    fc.property(start, value, remark, ([prefix, kind], pattern, remark) => {
      const claim = parseClaim(` ${prefix}${print(pattern)}${remark}`)!;
      assert.deepEqual([claim.kind, claim.pattern, claim.source], [kind, pattern, print(pattern)]);
    }),
    RUNS,
  );
});

class Point {
  constructor(readonly x: unknown) {}
}

const word = fc.stringMatching(/^[a-z]{1,6}$/);
const { printable } = fc.letrec<{ printable: unknown }>((tie) => ({
  printable: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    fc.oneof(
      fc.double(),
      fc.bigInt(),
      fc.constantFrom(true, null, undefined, Math.max, Point, async () => {}, Object(3)),
      anyText,
      fc.array(fc.lorem(), { minLength: 3 }).map((lines) => lines.join("\n")),
      fc.date(),
      word.map((text) => new RegExp(`[/${text}]\\/+`, "gi")),
      word.map((text) => Symbol(text)),
      word.map((text) => /\w/.exec(text)),
      fc.integer().map((n) => Promise.resolve(n)),
      fc.uint8Array({ maxLength: 60, size: "max" }).map((bytes) => Buffer.from(bytes)),
      fc.float64Array({ maxLength: 120, size: "max" }),
    ),
    fc.array(tie("printable"), { maxLength: 3 }),
    fc.sparseArray(tie("printable"), { maxLength: 6 }),
    fc.dictionary(fc.oneof(word, anyText), tie("printable"), { maxKeys: 3 }),
    fc.tuple(word, tie("printable")).map(([key, part]) => ({ [Symbol(key)]: part })),
    fc.array(fc.tuple(tie("printable"), tie("printable")), { maxLength: 2 }).map((e) => new Map(e)),
    fc.array(tie("printable"), { maxLength: 3 }).map((items) => new Set(items)),
    tie("printable").map((x) => new Point(x)),
  ),
}));

Deno.test("a value as Node or Deno prints it is a firm claim, which it meets and another does not", () => {
  const show = (value: unknown, depth: number) => Deno.inspect(value, { depth });
  const printers = [inspect, Deno.inspect, (value: unknown) => inspect(value, { depth: 9 })];
  fc.assert(
    fc.property(printable, fc.constantFrom(...printers), (value, print) => {
      const claim = parseClaim(`=> ${print(value)}`)!;
      assert.deepEqual([claim.force, claim.source], ["firm", print(value)]);
      assert.ok(matches(claim.pattern, value, show), print(value));
      assert.ok(!matches(claim.pattern, { other: 1 }, show), print(value));
    }),
    RUNS,
  );
});

Deno.test("a change to any integer in a printed value is seen", () => {
  const wrappers: ((part: unknown) => unknown)[] = [
    (part) => [0, part],
    (part) => ({ a: part }),
    (part) => new Map([["key", part]]),
    (part) => new Map([[part, "value"]]),
    (part) => new Set([part]),
    (part) => new Point(part),
    (part) => Promise.resolve([part]),
  ];
  const show = (value: unknown, depth: number) => Deno.inspect(value, { depth });
  fc.assert(
    fc.property(
      fc.maxSafeNat(),
      fc.array(fc.constantFrom(...wrappers), { maxLength: 4 }),
      (n, nest) => {
        const wrap = (core: unknown) => nest.reduce((part, wrapper) => wrapper(part), core);
        const { pattern } = parsePattern(inspect(wrap(n), { depth: 64 }));
        assert.ok(matches(pattern, wrap(n), show));
        assert.ok(!matches(pattern, wrap(n - 1), show));
      },
    ),
    RUNS,
  );
});

Deno.test("printed settings parse back", () => {
  const pairs = fc.array(fc.tuple(name, fc.oneof(fc.jsonValue(), anyText)), { minLength: 1 });
  fc.assert(
    fc.property(pairs, fc.constantFrom(",", ", ", " ,\n"), (pairs, comma) => {
      const text = pairs.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join(comma);
      assert.equal(JSON.stringify(parsePairs(` ${text} `)), JSON.stringify(pairs));
    }),
    RUNS,
  );
});

Deno.test("the parsers throw nothing but their own SyntaxError", () => {
  const claims = soup(
    ..."[]{},:~'\"\\-.n1 ",
    "...",
    "||",
    "<T>",
    "\\u{110000}",
    "0x",
    "Map(1) {",
    "=>",
    "/",
    "Promise {",
    "Error: ",
    "null",
    "1e",
  );
  const settings = soup(...'[]{},:"\\1 ', "timeout:", "cwd:", "__proto__:", "true", "-");
  fc.assert(
    fc.property(claims, settings, (claim, setting) => {
      assertOnlyRefuses(() => parseClaim(`returns ${claim}`), /^expected /);
      assertOnlyRefuses(() => readComment(claim), /^expected /);
      assertOnlyRefuses(() => parseSettings(setting), /^Cannot read the run comment: /);
    }),
    { ...RUNS, numRuns: 5000 },
  );
});

Deno.test("a megabyte of one token neither hangs a parser nor overflows its stack", () => {
  for (
    const token of [
      "[",
      "{a:",
      "<T>[",
      " ",
      "1",
      "1_",
      "1||",
      "'\\",
      "a.",
      '"',
      "a:1,",
      "/",
      "A{",
      "/[",
    ]
  ) {
    const text = token.repeat(2 ** 20 / token.length);
    assertOnlyRefuses(() => parseClaim(`returns ${text}x`), /^expected /);
    assertOnlyRefuses(() => readComment(`${text}x`), /^expected /);
    assertOnlyRefuses(() => parseSettings(`cwd: ${text}x`), /^Cannot read the run comment: /);
  }
});

Deno.test("more of a value is never taken for a remark", () => {
  const texts = [
    "1 + 1",
    "1 - 1",
    "1/3",
    "1, 2",
    "1,000",
    "1 2",
    "1 or 2",
    "1f",
    "0101",
    "1.2.3",
    "3.14...",
    "0: true",
    "'a' 'b'",
    "1 || x",
    "nullable",
    "true false",
    "1 < 2",
    "[1] [2]",
    "...",
    "",
  ];
  for (const text of texts) assert.throws(() => parsePattern(text), SyntaxError, text);
});

Deno.test("settings keep commas and colons in strings, and name a key at fault", () => {
  assert.deepEqual(parseSettings(' cwd: "a, b: \\"c", timeout: 5'), {
    cwd: 'a, b: "c',
    timeout: 5,
  });
  assert.throws(() => parseSettings("timeuot: 5"), /unknown key "timeuot"/);
  assert.throws(() => parseSettings('timeout: "5"'), /timeout must be a whole number/);
  assert.throws(() => parseSettings("throws: 1"), /throws must be true or false/);
  assert.throws(() => parseSettings("cwd: 'a'"), /value of cwd is not JSON/);
  assert.throws(() => parseSettings("timeout 5"), /expected "key: value"/);
});
