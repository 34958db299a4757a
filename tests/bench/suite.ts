// Runs one suite for main.ts: suite.ts <name> <file for its rows> [filter words]

import { Bench } from "./bench.ts";

const [name, results, ...filter] = Deno.args;
const bench = new Bench(name, filter);
const { default: run } = await import(new URL(`suites/${name}.ts`, import.meta.url).href);
await run(bench);
await Deno.writeTextFile(results, JSON.stringify(bench.rows));
