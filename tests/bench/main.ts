// deno task bench [--runs=3] [--chart] [filter words]
//
// A row runs if each word is its suite's name or a word of its title; "a,b" means either.
// --runs goes through them so many times, and ends with the range of each ratio.
// --chart draws docs/performance.svg from the rows that chart.ts names.

import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import type { Row } from "./bench.ts";
import { drawChart } from "./chart.ts";
import { labelOf, rangesOf } from "./ranges.ts";

const filter = Deno.args.filter((word) => !/^--(chart|runs=\d+)$/.test(word));
const runs = Number(Deno.args.find((word) => /^--runs=\d+$/.test(word))?.split("=")[1] ?? 1);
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
for (let run = 0; run < runs; run++) {
  for (const suite of named.length > 0 ? named : suites) {
    console.log(`\n== ${suite}`);
    rows.push(...await runSuite(suite));
  }
}

const ranges = rangesOf(rows);
if (runs > 1) {
  console.log(`\n== over ${runs} runs`);
  for (const { title, peers } of ranges) {
    console.log(`${title.padEnd(46)} ${peers.map(labelOf).join("  ")}`);
  }
}

const aimed = rows.filter(({ peers }) => peers.some(({ target }) => target !== undefined));
const missed = aimed.filter(({ peers }) => peers.some(({ ratio, target = 0 }) => ratio < target));
console.log(`\n${rows.length} rows; ${aimed.length} have a target, and ${missed.length} miss one.`);

if (Deno.args.includes("--chart")) {
  await Deno.writeTextFile(
    new URL("../../docs/performance.svg", import.meta.url),
    drawChart(ranges, machine),
  );
}
