// deno task bench [filter words]

import { Bench } from "./bench.ts";

const folder = new URL("suites/", import.meta.url);
const suites = [...Deno.readDirSync(folder)].map(({ name }) => name.replace(/\.ts$/, "")).sort();
const named = suites.filter((suite) => Deno.args.includes(suite));
for (const suite of named.length > 0 ? named : suites) {
  const { default: run } = await import(new URL(`${suite}.ts`, folder).href);
  await run(new Bench(suite, Deno.args));
}
