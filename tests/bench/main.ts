// deno task bench [--chart] [filter words]
//
// A row runs if each word is its suite's name or a word of its title; "a,b" means either.
// --chart draws docs/performance.svg from the rows of the `peers` and `moving` suites.

import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import type { Row } from "./bench.ts";
import { drawChart } from "./chart.ts";

const filter = Deno.args.filter((word) => word !== "--chart");
const suites = [...Deno.readDirSync(new URL("suites/", import.meta.url))]
  .map(({ name }) => name.replace(/\.ts$/, ""))
  .sort();
const named = suites.filter((suite) => filter.some((words) => words.split(",").includes(suite)));

/** A process for each suite, so that none runs on code that V8 has tuned to another. */
async function runSuite(suite: string): Promise<Row[]> {
  const results = await Deno.makeTempFile();
  try {
    const script = fileURLToPath(new URL("suite.ts", import.meta.url));
    const args = ["run", "-A", "--no-lock", script, suite, results, ...filter];
    const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
    if (!success) Deno.exitCode = 1;
    return success ? JSON.parse(await Deno.readTextFile(results)) : [];
  } finally {
    await Deno.remove(results);
  }
}

const machine = `${cpus()[0].model}, ${cpus().length} cores, Deno ${Deno.version.deno}`;
console.log(`${machine}\nNanoseconds per element: ours, then each peer's, with its ratio to ours.`);
const rows: Row[] = [];
for (const suite of named.length > 0 ? named : suites) {
  console.log(`\n== ${suite}`);
  rows.push(...await runSuite(suite));
}

const aimed = rows.filter(({ peers }) => peers.some(({ target }) => target !== undefined));
const missed = aimed.filter(({ peers }) => peers.some(({ ratio, target = 0 }) => ratio < target));
console.log(`\n${rows.length} rows; ${aimed.length} have a target, and ${missed.length} miss one.`);

if (Deno.args.includes("--chart")) {
  await Deno.writeTextFile(
    new URL("../../docs/performance.svg", import.meta.url),
    drawChart(rows, machine),
  );
}
