// The example runner against `deno test --doc`, and against merely starting a process per block.

import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Bench } from "../bench.ts";
import type { Contender } from "../measure.ts";

const CLI = fileURLToPath(new URL("../../../lib/runner/cli.ts", import.meta.url));
const JOBS = availableParallelism();

function documentOf(blocks: number, language: string): string {
  const fences = Array.from(
    { length: blocks },
    (_, i) =>
      `\`\`\`${language}\nconst sum = ${i} + 1;\n// returns ${i + 1}\nconsole.log(sum);\n\`\`\``,
  );
  return ['<section class="examples">', ...fences, "</section>\n"].join("\n\n");
}

/** Each block needs all that came before it. */
function chainOf(blocks: number, language: string): string {
  return Array.from(
    { length: blocks },
    (_, i) =>
      `\`\`\`${language}\nconst v${i} = ${i > 0 ? `v${i - 1} + 1` : 0}; // returns ${i}\n\`\`\``,
  ).join("\n\n");
}

async function deno(cwd: string, args: string[], expected: string): Promise<void> {
  const command = new Deno.Command(Deno.execPath(), { args, cwd, env: { NO_COLOR: "1" } });
  const { success, stdout } = await command.output();
  assert.ok(success && new TextDecoder().decode(stdout).includes(expected), args.join(" "));
}

function timed(name: string, run: () => Promise<unknown>): Contender {
  return {
    name,
    async time(repeats: number): Promise<number> {
      const start = performance.now();
      for (let i = 0; i < repeats; i++) await run();
      return (performance.now() - start) * 1e6;
    },
  };
}

/** For runs of ten seconds and more, which are long enough to need no median. */
function timedOnce(name: string, run: () => Promise<unknown>): Contender {
  let elapsed: number | undefined;
  return { name, time: async (repeats) => (elapsed ??= await timed(name, run).time(1)) * repeats };
}

export default async function (bench: Bench): Promise<void> {
  const folder = Deno.makeTempDirSync();
  const write = (blocks: number, language: string) => {
    const name = `${blocks}_${language}.md`;
    Deno.writeTextFileSync(join(folder, name), documentOf(blocks, language));
    return name;
  };
  const runExamples = (blocks: number, language: string) => {
    const args = ["run", "-A", CLI, write(blocks, language)];
    return () => deno(folder, args, `${blocks} passed, 0 failed`);
  };
  try {
    for (const language of ["js", "ts"]) {
      const title = `blocks=100 ${language}`;
      if (!bench.wants(title)) continue;
      Deno.writeTextFileSync(join(folder, `empty.${language}`), "");
      const startProcesses = () => {
        let left = 100;
        return Promise.all(Array.from({ length: JOBS }, async () => {
          while (left-- > 0) await deno(folder, ["run", `empty.${language}`], "");
        }));
      };
      const denoTest = () =>
        deno(folder, ["test", "--doc", "--parallel", write(100, language)], "100 passed");
      await bench.compare({
        title,
        elements: 100,
        ours: timed("ours", runExamples(100, language)),
        peers: [
          { ...timed("empty processes", startProcesses), target: 0.667 },
          { ...timed("deno test --doc --parallel", denoTest), target: 1 },
        ],
        effort: { rounds: 5, turnMs: 0 },
      });
    }
    for (const language of ["js", "ts"]) {
      const title = `chained=200 ${language}`;
      if (!bench.wants(title)) continue;
      Deno.writeTextFileSync(join(folder, "chain.md"), chainOf(200, language));
      const chained = () =>
        deno(folder, ["run", "-A", CLI, "--all", "chain.md"], "200 passed, 0 failed");
      await bench.compare({
        title,
        elements: 200,
        ours: timedOnce("ours", chained),
        peers: [{
          ...timedOnce("blocks that stand alone", runExamples(200, language)),
          target: 0.33,
        }],
        effort: { rounds: 3, turnMs: 0 },
      });
    }
    if (bench.wants("blocks=1000")) {
      const hundred = timed("ours", runExamples(100, "js"));
      const time = async (repeats: number) => 10 * await hundred.time(repeats);
      await bench.compare({
        title: "blocks=1000",
        elements: 1000,
        ours: timedOnce("ours", runExamples(1000, "js")),
        peers: [{ name: "ten times 100 blocks", time, target: 0.85 }],
        effort: { rounds: 3, turnMs: 0 },
      });
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
