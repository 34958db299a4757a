// From an example to a program: the blocks before it and itself in one text, with probes for its
// claims.

import type { BoundClaim } from "../claims/bind.ts";
import { Edits, type Piece } from "./edits.ts";
import { IN_DENO } from "../common/host.ts";
import { type Block, placeIn } from "../read/fence.ts";
import { type Branch, Instrumenter, takesError } from "./instrument.ts";
import { type Import, Layers, WRAPPER_NAMES } from "./layers.ts";
import type { Step } from "./plan.ts";
import { type Problem, problemAt } from "../common/problem.ts";
import type { Document, Example } from "../read/select.ts";
import { fileMeant, packageAround, stepForExports } from "./surroundings.ts";
import { type Parsed, parseOnce, surveyOnce } from "./survey.ts";
import { BadSyntax, declaresTests, isImportMeta, isMoreThanType } from "../read/syntax.ts";

export interface Program {
  steps: Step[];
  /** The text of the module. Stack frames point into it, or into the script. */
  module: Piece[];
  /** Sloppy code cannot stand in a module. It is a function, which the module evaluates and calls. */
  script?: { pieces: Piece[]; call: string };
  isTypeScript: boolean;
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
  /** Whether it stands in a package whose `.js` files may be CommonJS without saying so. */
  inUntypedPackage: boolean;
  /** Whether what the steps before the block print is left out. */
  hushes: boolean;
  /** Whether a print may come late and must be traced to its cause, which slows the start. */
  tracesPrints: boolean;
}

const DEFERS =
  /\b(async|then|Promise|set(Timeout|Interval|Immediate)|nextTick|queueMicrotask|on|once)\b/;

const isReplay = ({ role }: Step): boolean => role === "needed" || role === "between";

function unusedName(blocks: readonly Block[]): string {
  let name = "$probes";
  while (blocks.some(({ code }) => code.includes(name))) name += "$";
  return name;
}

function parse({ block }: Step): Parsed {
  const parsed = parseOnce(block);
  if (parsed instanceof BadSyntax) throw parsed;
  return parsed;
}

/** Puts in the probes of the example itself, and lists what is checked and what cannot be. */
function instrumentOwn(
  block: Block,
  { syntax, binding: { claims, rejects } }: Parsed,
  instrumenter: Instrumenter,
  check: boolean,
): Pick<Program, "claims" | "unchecked" | "warnings"> {
  instrumenter.track(syntax.statements);
  const checked = (check ? claims : []).map((claim) => (
    { ...claim, branches: instrumenter.branchesAround(claim.subject) }
  ));
  instrumenter.claims(
    check ? claims.map((claim, id) => ({ ...claim, id })) : claims.filter(takesError),
  );
  const warnings = (check ? rejects : []).map(({ offset, cause }) =>
    problemAt(placeIn(block, offset), "unchecked", `Unchecked claim: ${cause}`)
  );
  let unchecked = rejects.length +
    (check ? 0 : claims.filter((c) => c.force !== "tentative").length);

  const declarations = IN_DENO ? syntax.nodes.filter(declaresTests) : [];
  for (const { start } of declarations) {
    const message = "Tests declared here are not run: a block runs as a program";
    warnings.push(problemAt(placeIn(block, start), "idle-test", message));
  }
  if (declarations.length > 0) {
    const tests = syntax.nodes.filter((node) =>
      node.callee && (declaresTests(node) || /^(test|it)$/.test(node.callee.name ?? ""))
    );
    unchecked += Math.max(1, tests.length);
  }
  return { claims: checked, unchecked, warnings };
}

/** Throws BadSyntax if the block, or one that it cannot do without, does not parse. */
export function buildProgram(
  example: Example,
  plan: readonly Step[],
  { path, exports }: Pick<Document, "path" | "exports">,
  folder: string,
  check: boolean,
): Program {
  const own = parse({ block: example.block, role: "own", lends: false });
  const steps = [...path && exports ? stepForExports(plan, path, exports) : [], ...plan];
  const blocks = steps.map(({ block }) => block);
  const parses = steps.map(parse);
  const syntaxes = parses.map(({ syntax }) => syntax);

  const isTypeScript = blocks.some(({ language }) => language === "ts");
  const isModule = own.syntax.isModule || isTypeScript ||
    syntaxes.some(({ nodes, isModule }) => isModule && nodes.some(isImportMeta));
  const lingers = (step: Step) => isReplay(step) && DEFERS.test(step.block.code);
  const isAsync = isModule ||
    steps.some((step, i) =>
      syntaxes[i].awaits || lingers(step) || (step.role === "between" && syntaxes[i].isModule)
    );
  const [wait, async] = isAsync ? ["await ", "async "] : ["", ""];
  const probes = unusedName(blocks);
  const home = packageAround(folder);
  const layers = new Layers(
    probes,
    syntaxes,
    (specifier, block) => fileMeant(specifier, block, home),
  );
  const hushes = steps.some(isReplay) || example.output !== undefined;

  // Each step opens a scope in `head` and closes it in `tail`. The steps after it stand between.
  const head: Piece[] = [];
  const tail: Piece[][] = [];
  let checks;
  for (const [i, step] of steps.entries()) {
    const { block, role, lends } = step;
    const edits = new Edits(block);
    const instrumenter = new Instrumenter(edits, probes);
    if (role === "own") checks = instrumentOwn(block, own, instrumenter, check);
    else instrumenter.claims(parses[i].binding.claims.filter(takesError));
    const { prologue, bare } = layers.add(block, syntaxes[i], edits, role === "between");
    const code = [{ text: `${prologue}\n` }, ...edits.render()];

    // In a module, sloppy code can assign only to the globals that there are.
    const implicit = isModule ? [...surveyOnce(block).implicit] : [];
    const start = `\n;${probes}.start(${i}, "${role}");` +
      implicit.map((name) => `globalThis.${name} ??= undefined;`).join("");
    if (!isReplay(step)) {
      const isPlain = role === "own" && !isModule;
      const opener = bare ? "{" : isPlain ? "(() => {" : `${wait}(${async}() => {`;
      head.push({ text: start + opener });
      for (const piece of code) head.push(piece);
      tail.push([{ text: bare ? "\n}" : "\n})();" }]);
      continue;
    }
    // The later steps are a function made before the block's first line, so that they have its
    // names however it ends.
    head.push({ text: `${start}try {${wait}(${async}() => {` });
    const pause = lingers(step) ? `await ${probes}.pause();` : "";
    const onError = role === "between" ? `${probes}.broken(error);` : "throw error;";
    code.push({ text: `\n})();} catch (error) {${onError}}${pause}` });
    if (lends) {
      head.push({ text: `${probes}.rest = ${async}() => {` });
      tail.push([{ text: "\n};" }, ...code, { text: `${wait}${probes}.rest();` }]);
    } else for (const piece of code) head.push(piece);
  }

  const body = [
    { text: `${wait}(${async}function (${WRAPPER_NAMES}) {` },
    ...head,
    ...tail.reverse().flat(),
    { text: `}).apply(${probes}.wrapper[0], ${probes}.wrapper); ${probes}.at = undefined;` },
  ];
  return {
    steps,
    module: [{ text: "\n" }, ...layers.lifted, ...isModule ? body : []],
    script: isModule ? undefined : scriptOf(body, layers.bindings, probes, async),
    isTypeScript,
    needsCompiler: syntaxes.some(({ nodes }) => nodes.some(isMoreThanType)),
    probes,
    imports: layers.imports,
    ...checks!,
    commonJs: blocks.some(({ code }) => /\b(require|module)\b/.test(code)),
    inUntypedPackage: home !== undefined && home.type === undefined,
    hushes,
    tracesPrints: steps.some(lingers) || (checks!.claims.some(({ kind }) => kind === "shows") &&
      blocks.some(({ code }) => DEFERS.test(code))),
  };
}

/** Imports come in as arguments, and also through `with`, which keeps their variables live. */
function scriptOf(
  body: Piece[],
  imported: string[],
  probes: string,
  async: string,
): Program["script"] {
  const getters = imported.map((name) => `get ${name}() { return ${name}; }`);
  const [live, scope] = imported.length > 0
    ? [`${probes}.live({${getters}})`, `with (${probes}live) `]
    : ["null", ""];
  return {
    pieces: [
      { text: `${async}(${[probes, `${probes}live`, ...imported]}) => {${scope}{` },
      ...body,
      { text: "}}" },
    ],
    call: `(${[probes, live, ...imported]})`,
  };
}
