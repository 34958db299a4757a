// The module that a block's process reads from standard input: the harness, then the program.

import { type HarnessSetup, startHarness } from "./child/harness.ts";
import { watchConsole } from "./child/console.ts";
import { matches } from "./child/match.ts";
import { makeProbes } from "./child/probes.ts";
import { textOf } from "../program/edits.ts";
import { IN_DENO } from "../common/host.ts";
import type { Program } from "../program/program.ts";

/** The name by which a script appears in stack frames. */
export const SCRIPT_NAME = "$example$";

/** A string literal that stays on one line. */
function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16)}`,
  );
}

// Evaluated in the global scope, where no import of the block can shadow what it uses. It travels
// as the text of its functions, since a published package has no files to point a process at. V8
// parses a function in parentheses once, and any other twice.
const HARNESS = quote(
  `"use strict"; (function (json, host) { return (${startHarness})(JSON.parse(json), host, {` +
    `makeProbes: (${makeProbes}), matches: (${matches}), watchConsole: (${watchConsole}) }); })` +
    "\n//# sourceURL=$harness$",
);

/** Imported modules run before the harness, and must find themselves in the working folder. */
function importThatMovesTo(cwd: string): string {
  const code = `${IN_DENO ? "Deno" : "process"}.chdir(${quote(cwd)})`;
  return `import ${quote(`data:text/javascript,${encodeURIComponent(code)}`)};`;
}

/** All that is added stands on the first line, which a program leaves empty. */
export function moduleText(
  program: Program,
  setting: Pick<HarnessSetup, "marker" | "cwd" | "filename" | "dirname">,
  startFolder: string,
): string {
  const { probes, script, commonJs, hushes, tracesPrints } = program;
  const claims = program.claims.map(({ subject: _node, ...claim }) => claim);
  const setup: HarnessSetup = { ...setting, commonJs, hushes, tracesPrints, claims };
  const host = `{ meta: import.meta${IN_DENO ? "" : `, modules: ${probes}modules`} }`;
  const start = [
    IN_DENO ? "" : `import ${probes}modules from "node:module";`,
    program.imports.length > 0 && setup.cwd !== startFolder ? importThatMovesTo(setup.cwd) : "",
    `const ${probes} = (0, eval)(${HARNESS})(${quote(JSON.stringify(setup))}, ${host});`,
  ].join("");
  // The export tells an engine that looks for one that this is a module.
  const module = `${start}export {};${textOf(program.module)}`;
  if (!script) return module;
  const text = quote(`${textOf(script.pieces)}\n//# sourceURL=${SCRIPT_NAME}`);
  return `${module}await (0, eval)(${text})${script.call};`;
}
