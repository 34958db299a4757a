// From an example to a program: its set-up blocks and itself in one text, with probes for its claims.

import { bindClaims, type BoundClaim } from "../claims/bind.ts";
import { Edits, type Piece } from "./edits.ts";
import { IN_DENO } from "../common/host.ts";
import { type Block, placeIn } from "../read/fence.ts";
import { type Branch, Instrumenter } from "./instrument.ts";
import { type Import, Layers, WRAPPER_NAMES } from "./layers.ts";
import { type Problem, problemAt } from "../common/problem.ts";
import type { Example } from "../read/select.ts";
import { declaresTests, isMoreThanType, parseBlock } from "../read/syntax.ts";

export interface Program {
  /** The set-up blocks and the block, instrumented. Stack frames point into this text. */
  pieces: Piece[];
  kind: "script" | "module" | "typescript";
  /** Whether it has TypeScript, such as an enum, that does not run with its types merely erased. */
  needsCompiler: boolean;
  /** The name under which the text calls its probes. */
  probes: string;
  imports: Import[];
  /** The block's claims that are to be checked. */
  claims: (BoundClaim & { branches: Branch[] })[];
  /** The number of its claims that are not. */
  unchecked: number;
  warnings: Problem[];
  /** Whether it may use `require` or `module`, which double the time that Deno takes to start. */
  commonJs: boolean;
}

function unusedName(blocks: readonly Block[]): string {
  let name = "$probes";
  while (blocks.some(({ code }) => code.includes(name))) name += "$";
  return name;
}

/** Throws BadSyntax if the block or one of its set-up blocks does not parse. */
export function buildProgram({ block: own, setups }: Example, check: boolean): Program {
  const blocks = [...setups, own];
  const syntaxes = blocks.map(parseBlock);
  const isModule = syntaxes.some((syntax) => syntax.isModule);
  const isTypeScript = blocks.some(({ language }) => language === "ts");
  const probes = unusedName(blocks);
  const layers = new Layers(probes, syntaxes);
  const program: Program = {
    pieces: [],
    kind: isTypeScript ? "typescript" : isModule ? "module" : "script",
    needsCompiler: syntaxes.some(({ nodes }) => nodes.some(isMoreThanType)),
    probes,
    imports: layers.imports,
    claims: [],
    unchecked: 0,
    warnings: [],
    commonJs: blocks.some(({ code }) => /\b(require|module)\b/.test(code)),
  };

  const body: Piece[] = [];
  let closers = "";
  for (const [i, block] of blocks.entries()) {
    const edits = new Edits(block);
    const instrumenter = new Instrumenter(edits, probes);
    const { claims, rejects } = bindClaims(block.code, syntaxes[i]);
    if (block === own) instrumenter.track(syntaxes[i].statements);
    if (block === own && check) {
      program.claims = claims.map((claim) => (
        { ...claim, branches: instrumenter.branchesAround(claim.subject) }
      ));
      program.warnings = rejects.map(({ offset, cause }) => (
        { ...placeIn(block, offset), rule: "unchecked", message: `Unchecked claim: ${cause}` }
      ));
      instrumenter.claims(claims.map((claim, id) => ({ ...claim, id })));
    } else instrumenter.claims(claims.filter(({ kind }) => kind === "throws"));
    if (block === own) program.unchecked = rejects.length + claims.length - program.claims.length;

    const { prologue, bare } = layers.add(block, syntaxes[i], edits);
    const opener = bare ? "{" : isModule ? "await (async () => {" : "(() => {";
    body.push({ text: `\n;${block === own ? `${probes}.begin();` : ""}${opener}${prologue}\n` });
    for (const piece of edits.render()) body.push(piece);
    closers = `\n}${bare ? "" : ")();"}${closers}`;
  }

  for (const { start } of IN_DENO ? syntaxes.at(-1)!.nodes.filter(declaresTests) : []) {
    const message = "Tests declared here are not run: a block runs as a program";
    program.warnings.push(problemAt(placeIn(own, start), "idle-test", message));
  }

  const call = `.apply(${probes}.wrapper[0], ${probes}.wrapper); ${probes}.at = undefined;`;
  const [head, tail] = isModule
    ? [`await (async function (${WRAPPER_NAMES}) {`, `})${call}`]
    : [`(${probes}) => {(function (${WRAPPER_NAMES}) {`, `})${call}}`];
  program.pieces = [{ text: "\n" }, ...layers.lifted, { text: head }, ...body];
  program.pieces.push({ text: closers + tail });
  return program;
}
