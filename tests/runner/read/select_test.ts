import assert from "node:assert/strict";
import { parseMarkdown } from "../../../lib/runner/read/markdown.ts";
import { selectExamples } from "../../../lib/runner/read/select.ts";
import { examples, fence, section } from "../support.ts";

const select = (text: string, all = false) => selectExamples(parseMarkdown(text, "doc"), text, all);
const codes = (text: string, all?: boolean) => select(text, all).examples.map((e) => e.block.code);

function faults(text: string): string[] {
  const { errors, examples } = select(text);
  return [...errors, ...examples.flatMap((e) => e.errors)].map((e) => `${e.line} ${e.rule}`);
}

Deno.test("nine tags run, in any case and with anything after them", () => {
  const run = [
    "js",
    "JavaScript",
    "mjs",
    "CJS",
    "mts",
    "cts",
    "node",
    "ts",
    'typescript title="a"',
    "js{1,3}",
    "js:a.js",
  ];
  const others = ["json", "node-repl", "tsv", "", "text js", "js-repl"];
  assert.deepEqual(codes(section("usage", ...[...run, ...others].map((t) => fence(t, t)))), run);
});

Deno.test("fences are found in quotes and lists, and a fence that is only shown is not", () => {
  const quoted = "> ```js\n> a\n> ```";
  const listed = "1. Step:\n\n   - ```js\n     b\n     ```";
  const text = section(
    "examples",
    quoted,
    listed,
    "~~~js\n'```'\n~~~",
    "````md\n```js\nc\n```\n````",
  );
  assert.deepEqual(codes(text), ["a", "b", "'```'"]);
  assert.deepEqual(faults(text), []);
});

Deno.test("sections nest, take other attributes and end at their own tag", () => {
  const text = [
    fence("before"),
    `<SECTION title="a > b"\n  CLASS='wide examples'>`,
    section("notes", fence("nested")),
    "`</section>` <!-- </section> -->",
    fence("inside"),
    "</section><!-- /.examples -->",
    `<section data-class="usage" class="usage-notes">`,
    fence("after"),
    "</section>",
  ].join("\n\n");
  assert.deepEqual(codes(text), ["nested", "inside"]);
  assert.equal(select(text).unselected, 2);
  assert.deepEqual(codes(text, true), ["before", "nested", "inside", "after"]);
});

Deno.test("run-disable and ignore skip one block", () => {
  const blocks = [fence("1"), fence("2", "js ignore"), fence("3", 'js title="a ignore b"')];
  const found = select(section("examples", "<!-- run-disable -->", ...blocks)).examples;
  assert.deepEqual(found.map(({ skipped }) => skipped), [true, true, false]);
});

Deno.test("run comments add up, and apply only to the block directly below", () => {
  const comments =
    '<!-- run timeout: 5, cwd: "." -->\n<!-- spell: off -->\n\n<!--run throws: true-->';
  const parted = "<!-- run timeout: 7 -->\n\n## Title";
  const found = select(section("examples", comments, fence("1"), fence("2"), parted, fence("3")));
  assert.deepEqual(found.examples.map((e) => e.settings), [
    { timeout: 5, cwd: ".", throws: true },
    {},
    {},
  ]);
  assert.deepEqual(found.warnings.map(({ rule }) => rule), ["unused-settings"]);
});

Deno.test("a bad run comment is a fault, above a block or not", () => {
  const bad = "<!-- run timeuot: 5 -->";
  assert.deepEqual(faults(section("examples", bad, fence("1"), bad)), ["9 settings", "3 settings"]);
});

Deno.test("the first enabled usage block and setup blocks precede later ones", () => {
  const text = [
    section("examples", fence("a"), "<!-- run setup: true -->", fence("b")),
    section(
      "usage",
      fence("c", "js ignore"),
      fence("d"),
      section("notes", fence("e")),
      examples("f"),
    ),
    section("usage", fence("g"), fence("h")),
  ].join("\n");
  const programs = select(text).examples.map((e) =>
    [...e.setups, e.block].map((b) => b.code).join("")
  );
  assert.deepEqual(programs, ["a", "b", "bc", "bd", "bde", "bf", "bg", "bgh"]);
});

Deno.test("a fence swallowed by the HTML above it is a fault", () => {
  assert.deepEqual(faults(`<section class='examples'>\n${fence("1")}\n</section>`), [
    "2 swallowed-fence",
  ]);
  assert.deepEqual(faults(section("usage", `<details>\n${fence("1")}\n</details>`)), [
    "4 swallowed-fence",
  ]);
  assert.deepEqual(faults(section("usage", `<!--\n${fence("1")}\n-->`)), []);
});

Deno.test("an unclosed section, fence or comment is a fault at its line", () => {
  assert.deepEqual(faults(`# A\n\n<section class="usage">\n\n${fence("1")}`), ["3 unclosed"]);
  assert.deepEqual(faults(section("usage", "> ```js\n> 1")), ["3 unclosed"]);
  assert.deepEqual(faults(section("usage", "````js\n1\n```")), ["1 unclosed", "3 unclosed"]);
  assert.deepEqual(faults(section("usage", "```text\nhides", fence("1"))), ["3 unclosed"]);
  assert.deepEqual(faults(`\`\`\`sh\nls\n\n${examples("1")}`), ["1 unclosed"]);
  assert.deepEqual(faults(`${examples("1")}\n<!-- hides\n\n${examples("2")}`), ["9 unclosed"]);
});

Deno.test("a fence that is JSX or is indented too far is skipped, with a warning unless asked for", () => {
  const indented = fence("1").replace(/^/gm, "    ");
  const cases: [string, string[]][] = [
    [indented, ["1 indented-fence"]],
    [`!!! note\n\n    Words.\n\n${indented}`, ["5 indented-fence"]],
    [`!!! note\n${indented}`, ["2 indented-fence"]],
    [fence("<a />", "tsx"), ["1 jsx-fence"]],
    [fence("<a />", "jsx ignore"), []],
  ];
  for (const [text, expected] of cases) {
    const [{ skipped, warnings }, ...others] = select(text, true).examples;
    assert.deepEqual([skipped, others], [true, []]);
    assert.deepEqual(warnings.map(({ line, rule }) => `${line} ${rule}`), expected);
    assert.deepEqual(select(text).examples, []);
  }
});
