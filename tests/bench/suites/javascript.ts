// What a JavaScript user would pick instead, in Node and in Deno; what C gains in Node at the first
// length that uses it; and each function in Node beside itself in Deno.
// Filter words: Node, Deno, a name, gaps, Array, threshold, own.

import { configure } from "../../../mod.ts";
import { aiming, type Bench } from "../bench.ts";
import type { Contender } from "../measure.ts";
import { startNode } from "../node/client.ts";
import { AGAINST_PEERS, OWN_CALLS, THRESHOLDS, type Work } from "../node/works.ts";
import { peerVersion } from "../peers/npm.ts";

export default async function (bench: Bench): Promise<void> {
  configure({ backend: "native" });
  for (const name of ["nodejs-polars", "numpy-ts", "d3-array"]) {
    bench.note(`Peer: ${name} ${peerVersion(name)}`);
  }
  using node = startNode();

  async function compare(
    runtime: string,
    works: Work[],
    prepare: (work: Work) => Promise<Contender[]>,
  ): Promise<void> {
    for (const work of works) {
      const title = `${runtime} ${work.title}`, { elements } = work;
      if (!bench.wants(title)) continue;
      const [ours, ...peers] = await prepare(work);
      // Two processes may sit on cores of unlike speed for a while, so they take many short turns.
      const effort = elements >= 1e6 ? { rounds: 9, turnMs: 20 } : { rounds: 31, turnMs: 1 };
      const target = runtime === "Node" ? work.target : undefined;
      await bench.compare({ title, elements, ours, peers: aiming(target, peers), effort });
    }
  }

  const inNode = ({ title }: Work) => node.prepare(title);
  await compare("Node", [...AGAINST_PEERS, ...THRESHOLDS], inNode);
  await compare("Deno", AGAINST_PEERS, (work) => work.prepare());
  await compare(
    "Node",
    OWN_CALLS,
    async (work) => [...await inNode(work), ...await work.prepare()],
  );
}
