// The verdicts on a block's claims. A claim holds only on the process's express word.

import { Buffer } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import type { Verdict } from "../process/child/records.ts";
import type { Execution } from "../process/execute.ts";
import { type Block, placeIn } from "../read/fence.ts";
import { type Problem, problemAt } from "../common/problem.ts";
import type { Program } from "../program/program.ts";

export interface Judgement {
  errors: Problem[];
  warnings: Problem[];
  claims: { checked: number; unchecked: number };
}

function verdictsIn({ records }: Execution): Map<number, Verdict> {
  const verdicts = new Map<number, Verdict>();
  for (const record of records) {
    if (record.type !== "verdict") continue;
    if (!record.weak || (verdicts.get(record.claim)?.weak ?? true)) {
      verdicts.set(record.claim, record);
    }
  }
  return verdicts;
}

/** `crashed` tells that the block has failed already, by how it ended. */
export function judgeClaims(
  block: Block,
  { claims, unchecked }: Program,
  execution: Execution,
  crashed: boolean,
): Judgement {
  const judgement: Judgement = { errors: [], warnings: [], claims: { checked: 0, unchecked } };
  const marks = new Set(execution.records.flatMap((r) => r.type === "mark" ? r.mark : []));
  const verdicts = verdictsIn(execution);

  /** Whether each line that goes on from a claim held too. */
  function isWhole(id: number): boolean {
    for (let next = id + 1; claims[next]?.continues; next++) {
      if (claims[next].force === "loose" && verdicts.get(next)?.state !== "held") return false;
    }
    return true;
  }

  for (const [id, { kind, force, path, source, offset, branches }] of claims.entries()) {
    const { state, found = "nothing more was printed" } = verdicts.get(id) ?? {};
    if (force === "tentative" && !state) continue;
    const place = placeIn(block, offset);
    const subject = kind === "throws" ? "a thrown " : path ? `${path} to be ` : "";
    const stated = subject + source.replace(/\s*\n\s*/g, " ");
    const warn = (cause: string) =>
      judgement.warnings.push(problemAt(place, "unchecked", `Unchecked claim: ${cause}`));
    const fail = (rule: string, but: string) =>
      force === "firm"
        ? judgement.errors.push(problemAt(place, rule, `Expected ${stated}, but ${but}`))
        : warn(`expected ${stated}, but ${but}`);

    let isChecked = false;
    // After a crash, the claims that it cut off are not worth a line each.
    if (crashed && (!state || state === "waiting")) isChecked = false;
    else if (state === "doubtful") warn(`expected ${stated}, but ${found}`);
    else if (state === "held") {
      isChecked = force !== "firm" || isWhole(id);
      if (!isChecked) warn(`${stated} holds, but the lines below it do not`);
    } else if (state) {
      isChecked = force === "firm";
      fail("claim", found);
    } else if (branches.some(([chosen, taken]) => marks.has(chosen) && !marks.has(taken))) {
      warn("its branch was not taken");
    } else fail("unreached", "the program exited and never reached it");
    judgement.claims[isChecked ? "checked" : "unchecked"]++;
  }
  return judgement;
}

/** Printed text, less what the engine and the width of the terminal decide. */
function withoutLayout(text: string): string {
  return text.replace(/["'`]/g, '"').replace(/,(?=\s*[\]}])/g, "").replace(/\s+/g, " ")
    .replace(/ ?([[\]{}]) ?/g, "$1").trim();
}

/** Holds the fence that shows a block's output against what it printed. Gives a warning, if any. */
export function judgeOutput(shown: Block, { output }: Execution): Problem | undefined {
  const textOf = (...streams: string[]) =>
    stripVTControlCharacters(
      `${Buffer.concat(output.filter((c) => streams.includes(c.stream)).map((c) => c.bytes))}`,
    );
  const texts = [textOf("stdout"), textOf("stdout", "stderr")];
  if (texts.map(withoutLayout).includes(withoutLayout(shown.code))) return undefined;

  const expected = shown.code.split("\n");
  const printed = (texts[0] || texts[1]).split("\n").filter((line) => line.trim());
  let row = 0;
  for (; row < expected.length - 1; row++) {
    if (!expected[row].trim()) continue;
    if (withoutLayout(expected[row]) !== withoutLayout(printed[0] ?? "")) break;
    printed.shift();
  }
  const quote = (lines: string[]) => JSON.stringify(lines.join("\n").slice(0, 200));
  const found = printed.length > 0 ? `printed ${quote(printed)}` : "nothing more was printed";
  const message = `Unchecked claim: expected the output ${
    quote(expected.slice(row))
  }, but ${found}`;
  return problemAt(placeIn(shown, shown.rows[row].offset), "unchecked", message);
}
