// What importing mod.ts and making a first native call add to a warm start of Deno.

import type { Bench } from "../bench.ts";
import { type Contender, race } from "../measure.ts";

const FIRST_CALL = `
  import { backend, nanmean } from ${JSON.stringify(import.meta.resolve("../../../mod.ts"))};
  nanmean(new Float64Array(1000));
  if (backend().name !== "native") throw new Error(backend().reason);`;

function starting(name: string, script: string): Contender {
  const command = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", "--allow-ffi", script],
  });
  return {
    name,
    time(repeats) {
      const start = performance.now();
      for (let i = 0; i < repeats; i++) {
        if (!command.outputSync().success) throw new Error(`${name} failed`);
      }
      return (performance.now() - start) * 1e6;
    },
  };
}

export default async function (bench: Bench): Promise<void> {
  if (!bench.wants("import")) return;
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(`${folder}/empty.ts`, "export {};");
    await Deno.writeTextFile(`${folder}/call.ts`, FIRST_CALL);
    const contenders = ["empty", "call"].map((name) => starting(name, `${folder}/${name}.ts`));
    const [empty, call] = (await race(contenders, { rounds: 51, turnMs: 0 })).map((ns) => ns / 1e6);
    bench.note(
      `An empty program takes ${empty.toFixed(1)} ms; the import and a first native call add ` +
        `${(call - empty).toFixed(1)} ms (target: under 15).`,
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
