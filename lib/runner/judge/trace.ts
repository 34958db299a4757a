// Positions in a generated program, turned back into places in the document.

import type { Buffer } from "node:buffer";
import { originOf } from "../program/edits.ts";
import { type Block, placeIn } from "../read/fence.ts";
import type { Place } from "../common/problem.ts";
import { SCRIPT_NAME } from "../process/module_text.ts";
import type { Program } from "../program/program.ts";

export type Frame = Place & { block: Block };

/** The names that the engines give a module on standard input. */
export const MODULE = String.raw`(?:file://\S*?/)?(?:\$deno\$stdin\.m?[jt]s|\[(?:eval\d*|stdin)\])`;
const SCRIPT = `${SCRIPT_NAME.replaceAll("$", "\\$")}(?:, <anonymous>)?`;
const POSITION = new RegExp(String.raw`(?:(${SCRIPT})|${MODULE}):(\d+)(?::(\d+))?`, "g");
const FRAME_LINE = /^\s+at /;
const ENGINE_FRAME = /[( ](?:node:|ext:|\$harness\$)|eval \(<anonymous>\)/;

export function mentionsProgram(output: Buffer): boolean {
  return [SCRIPT_NAME, "$deno$stdin", "[eval", "[stdin]"].some((name) => output.includes(name));
}

/** Rewrites the positions in some text, and gives the frames that they stand for. */
export function relocate(
  text: string,
  program: Program,
  file: string,
): { text: string; frames: Frame[] } {
  const frames: Frame[] = [];
  const lines = text.split("\n").flatMap((original) => {
    let isOurs = false;
    const line = original.replace(POSITION, (_, inScript, row, column) => {
      const pieces = inScript ? program.script?.pieces ?? [] : program.module;
      const origin = originOf(pieces, Number(row), Number(column ?? 1));
      isOurs = !origin;
      if (!origin) return file;
      const frame = { ...placeIn(origin.block, origin.offset), block: origin.block };
      frames.push(frame);
      return `${origin.block.file ?? file}:${frame.line}:${frame.column}`;
    });
    if (isOurs && FRAME_LINE.test(line)) return [];
    return line === original ? line : line.replace(/at (?:eval|<anonymous>) \((.*)\)$/, "at $1");
  });
  return { text: lines.join("\n"), frames };
}

/** The frames of a relocated stack that a reader can follow. */
export function traceOf(stack: string): string[] {
  return stack.split("\n").filter((line) => FRAME_LINE.test(line) && !ENGINE_FRAME.test(line))
    .map((line) => line.trim()).slice(0, 10);
}
