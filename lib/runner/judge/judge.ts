// From what a process did to the verdict. A claim holds only on the process's express word.

import { Buffer } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import type { Uncaught, Verdict } from "../process/child/records.ts";
import type { Execution, Job } from "../process/execute.ts";
import { placeIn } from "../read/fence.ts";
import { causeOf, type Problem, problemAt } from "../common/problem.ts";
import type { Program } from "../program/program.ts";
import type { Example } from "../read/select.ts";
import { relocate, traceOf } from "./trace.ts";

export interface Judgement {
  errors: Problem[];
  warnings: Problem[];
  claims: { checked: number; unchecked: number };
}

export interface Trial {
  /** The document's name in reports. */
  file: string;
  example: Example;
  program: Program;
  job: Job;
  execution: Execution;
}

const UNRESOLVED =
  /MODULE_NOT_FOUND|^ERR_(PACKAGE_|UNKNOWN_BUILTIN|UNSUPPORTED_(DIR|ESM)|INVALID_MOD)/;

function limitFailure({ example: { block }, job, execution: { cutShort } }: Trial): Problem {
  if (cutShort instanceof Error) {
    return problemAt(block, "process", `Cannot start a process: ${causeOf(cutShort)}`);
  }
  if (cutShort === "timeout") {
    return problemAt(block, "timeout", `Timed out: the timeout is ${job.timeout} ms`);
  }
  if (cutShort === "damaged") {
    return problemAt(block, "process", "Cannot judge the block: other output garbled its results");
  }
  const message = `Too much output: ${cutShort} exceeded maxBuffer (${job.maxBuffer} bytes)`;
  return problemAt(block, "max-buffer", message);
}

/** The failure for an uncaught error, unless it is the error that `throws: true` asks for. */
function uncaughtFailure(trial: Trial, error: Uncaught, begun: boolean): Problem | undefined {
  const { example: { block, settings }, program, file } = trial;
  const { text, frames } = relocate(error.stack, program, file);
  const own = frames.find((frame) => frame.block === block);
  const inSetup = !begun || (!own && frames.length > 0 && error.at === undefined);
  const unresolved = UNRESOLVED.test(error.code ?? "");
  if (settings.throws && !inSetup && !unresolved) return undefined;

  const statement = error.at === undefined ? undefined : placeIn(block, error.at);
  const cause = relocate(error.message, program, file).text.replace(/\nRequire stack:[^]*/, "");
  const message = `Uncaught ${inSetup ? "in the prepended block: " : ""}${cause}`;
  const place = own ?? statement ?? frames[0] ?? block;
  return { ...problemAt(place, unresolved ? "import" : "uncaught", message), trace: traceOf(text) };
}

/** A module that fails to load does so before the harness starts: only the engine tells of it. */
function loadFailure({ example: { block }, program, execution, file }: Trial): Problem | undefined {
  const chunks = execution.output.filter(({ stream }) => stream === "stderr");
  const stderr = Buffer.concat(chunks.map(({ bytes }) => bytes)).toString().slice(-(2 ** 16));
  const { text, frames } = relocate(stripVTControlCharacters(stderr), program, file);
  const cause = /^error: (?:Uncaught (?:\(in promise\) )?)?(.+)|^(\w*Error\b.*)/m.exec(text);
  if (!cause) return undefined;
  const message = (cause[1] ?? cause[2]).replace(
    / (?:imported )?from "?(?:file:|\/).*?(?:stdin\.m[jt]s|\[eval\d*\])"?/,
    "",
  );
  const named = program.imports.find(({ specifier }) =>
    text.includes(specifier.replace(/^[./]+|^npm:/, ""))
  );
  const place = frames[0] ?? (named ? placeIn(named.block, named.offset) : block);
  return {
    ...problemAt(place, "import", `Cannot load the block: ${message}`),
    trace: traceOf(text),
  };
}

function endingFailure(trial: Trial): Problem | undefined {
  const { example: { block, settings }, execution: { records, status, cutShort } } = trial;
  if (cutShort) return limitFailure(trial);
  const start = records.findIndex(({ type }) => type === "begin");
  const begun = start >= 0;
  const since = records.findLastIndex(({ type }) => type === "recovered");
  const uncaught = records.slice(since + 1).find((record) => record.type === "uncaught");
  if (uncaught) return uncaughtFailure(trial, uncaught, begun);

  const ending = typeof status === "number" ? `Exited with code ${status}` : `Ended by ${status}`;
  if (!begun) {
    return (status !== 0 && loadFailure(trial)) ||
      problemAt(block, "exit", `${ending} before the block itself started`);
  }
  const caught = records.slice(start)
    .some((record) => record.type === "caught" && !UNRESOLVED.test(record.code ?? ""));
  if (settings.throws && !caught) {
    const how = status === 0 ? "" : ` (${ending.toLowerCase()})`;
    return problemAt(
      block,
      "throws",
      `Expected an error (throws: true), but none was thrown${how}`,
    );
  }
  return status === 0 ? undefined : problemAt(block, "exit", ending);
}

export function judge(trial: Trial): Judgement {
  const { example: { block }, program, execution: { records } } = trial;
  const ending = endingFailure(trial);
  const errors = ending ? [ending] : [];
  const warnings = [...program.warnings];
  const marks = new Set<number>();
  const verdicts = new Map<number, Verdict>();
  for (const record of records) {
    if (record.type === "mark") marks.add(record.mark);
    if (record.type !== "verdict") continue;
    if (!record.weak || (verdicts.get(record.claim)?.weak ?? true)) {
      verdicts.set(record.claim, record);
    }
  }

  let checked = 0;
  for (const [id, { kind, path, source, offset, branches }] of program.claims.entries()) {
    const { state, found = "nothing more was printed" } = verdicts.get(id) ?? {};
    const report = (list: Problem[], rule: string, message: string) =>
      list.push(problemAt(placeIn(block, offset), rule, message));
    const value = source.replace(/\s*\n\s*/g, " ");
    const subject = kind === "throws" ? "a thrown " : path ? `${path} to be ` : "";
    // After a crash, the claims that it cut off are not worth a line each.
    if (ending && (!state || state === "waiting")) continue;
    if (state) {
      checked++;
      if (state !== "held") report(errors, "claim", `Expected ${subject}${value}, but ${found}`);
    } else if (branches.some(([chosen, taken]) => marks.has(chosen) && !marks.has(taken))) {
      report(warnings, "unchecked", "Unchecked claim: its branch was not taken");
    } else {
      const message = `Expected ${subject}${value}, but the program exited and never reached it`;
      report(errors, "unreached", message);
    }
  }
  const unchecked = program.unchecked + program.claims.length - checked;
  return { errors, warnings, claims: { checked, unchecked } };
}
