// The example runner against `deno test --doc`, and against merely starting a process per block.

import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Bench } from "../bench.ts";
import type { Contender } from "../measure.ts";

const CLI = fileURLToPath(new URL("../../../lib/examples/cli.ts", import.meta.url));
const JOBS = availableParallelism();

function documentOf(blocks: number): string {
  const fences = Array.from(
    { length: blocks },
    (_, i) => `\`\`\`js\nconst sum = ${i} + 1;\n// returns ${i + 1}\nconsole.log(sum);\n\`\`\``,
  );
  return ['<section class="examples">', ...fences, "</section>\n"].join("\n\n");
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
  const runExamples = (blocks: number) =>
    deno(folder, ["run", "-A", CLI, `${blocks}.md`], `${blocks} passed, 0 failed`);
  const denoTest = () => deno(folder, ["test", "--doc", "100.md"], "100 passed");
  const startProcesses = () => {
    let left = 100;
    return Promise.all(Array.from({ length: JOBS }, async () => {
      while (left-- > 0) await deno(folder, ["run", "empty.js"], "");
    }));
  };
  const hundred = timed("ours", () => runExamples(100));
  try {
    Deno.writeTextFileSync(join(folder, "empty.js"), "");
    for (const n of [100, 1000]) Deno.writeTextFileSync(join(folder, `${n}.md`), documentOf(n));
    const effort = { rounds: 5, turnMs: 0 };
    if (bench.wants("blocks=100")) {
      const peers = [
        { ...timed("empty processes", startProcesses), target: 0.667 },
        { ...timedOnce("deno test --doc", denoTest), target: 4 },
      ];
      await bench.compare({ title: "blocks=100", elements: 100, ours: hundred, peers, effort });
    }
    if (bench.wants("blocks=1000")) {
      const time = async (repeats: number) => 10 * await hundred.time(repeats);
      await bench.compare({
        title: "blocks=1000",
        elements: 1000,
        ours: timedOnce("ours", () => runExamples(1000)),
        peers: [{ name: "ten times 100 blocks", time, target: 0.85 }],
        effort: { ...effort, rounds: 3 },
      });
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
