// Set-up blocks and the block itself share one program, each in a scope within the one before.
// Imports are lifted out of those scopes, and exports become plain declarations.

import { Edits, type Piece } from "./edits.ts";
import type { Block } from "../read/fence.ts";
import { BadSyntax, isInFunction, namesIn, type Node, type Syntax } from "../read/syntax.ts";

export const WRAPPER_NAMES = ["exports", "require", "module", "__filename", "__dirname"];

export interface Import {
  specifier: string;
  block: Block;
  offset: number;
}

const isTypeOnly = (node: Node): boolean =>
  !!node.declare || node.importKind === "type" || node.exportKind === "type";

function isTypeName({ parent }: Node): boolean {
  if (parent!.type === "TSQualifiedName") return isTypeName(parent!);
  return /^TS(TypeReference|ExpressionWithTypeArguments)$/.test(parent!.type);
}

export class Layers {
  /** The import declarations of all layers so far. */
  readonly lifted: Piece[] = [];
  readonly imports: Import[] = [];
  /** What each name in scope is: "var", "lexical", or the export that it was imported from. */
  readonly #names = new Map(WRAPPER_NAMES.map((name) => [name, "var"]));
  #aliases = 0;

  constructor(private readonly prefix: string, private readonly syntaxes: readonly Syntax[]) {}

  /** The mentions of an imported name in any layer, outside imports. */
  #uses({ name }: Node): Node[] {
    return this.syntaxes.flatMap(({ nodes }) =>
      nodes.filter((node) => node.name === name && !node.parent!.type.startsWith("Import"))
    );
  }

  /** Deno would look for the module of such an import, though it may be declarations only. */
  #importsOnlyTypes({ type, specifiers }: Node): boolean {
    return type === "ImportDeclaration" && specifiers!.length > 0 &&
      specifiers!.every((specifier) => {
        const uses = this.#uses(specifier.local!);
        return isTypeOnly(specifier) || (uses.length > 0 && uses.every(isTypeName));
      });
  }

  /**
   * Adds a layer. Gives the declarations that must open its scope, and whether that scope must be a
   * bare block: so a `var` declared again is the same variable, as if the blocks were one text.
   */
  add(block: Block, syntax: Syntax, edits: Edits): { prologue: string; bare: boolean } {
    const { statements, nodes } = syntax;
    const vars = nodes.filter((node) => node.kind === "var" && !node.declare && !isInFunction(node))
      .flatMap(namesIn);
    const lexical = statements.map((node) => node.declaration ?? node)
      .filter((node) => /Declaration$/.test(node.type) && node.kind !== "var" && !isTypeOnly(node))
      .flatMap(namesIn);
    const outer = vars.map((name) => this.#names.get(name)).filter((kind) => kind !== undefined);
    const bare = outer.length > 0 && outer.every((kind) => kind === "var") &&
      new Set([...lexical, ...vars]).size === lexical.length + new Set(vars).size &&
      !nodes.some(({ type, parent }) => type === "Directive" && parent === nodes[0]);

    let prologue = "";
    for (const node of statements) {
      if (isTypeOnly(node) || this.#importsOnlyTypes(node)) edits.replace(node, ";");
      else if (node.source) {
        prologue += this.#lift(block, node);
        edits.replace(node, ";");
      } else if (node.type.startsWith("Export")) unexport(node, edits);
    }
    if (block.code.startsWith("#!")) edits.replace({ start: 0, end: 2 }, "//");
    for (const name of vars) this.#names.set(name, "var");
    for (const name of lexical) this.#names.set(name, "lexical");
    // The parser leaves this to us, since the set-up may declare what a block exports.
    for (const { type, local, parent } of block.language === "ts" ? [] : nodes) {
      if (type !== "ExportSpecifier" || parent!.source || this.#names.has(local!.name!)) continue;
      throw new BadSyntax(`Export '${local!.name}' is not defined`, block, local!.start);
    }
    return { prologue, bare };
  }

  /** Lifts an import or a re-export to the top, under other names where its own are taken. */
  #lift(block: Block, node: Node): string {
    const edits = new Edits(block);
    let prologue = "";
    this.imports.push({ specifier: node.source!.value as string, block, offset: node.start });
    for (const specifier of node.specifiers ?? []) {
      if (isTypeOnly(specifier)) continue;
      const { local, imported, exported, type } = specifier;
      const own = exported ?? local!;
      const origin = JSON.stringify([
        node.source!.value,
        imported?.name ?? imported?.value ?? type,
      ]);
      const before = this.#names.get(own.name!);
      if (exported || before) {
        const alias = `${this.prefix}${this.#aliases++}`;
        const shorthand = (exported ? local : imported)?.start === own.start;
        edits.wrap(own, "", shorthand ? ` as ${alias}` : "");
        if (!shorthand) edits.replace(own, alias);
        if (exported || before === origin) continue;
        prologue += `const ${own.name} = ${alias};`;
      }
      this.#names.set(own.name!, before ? "lexical" : origin);
      // TypeScript drops an unused import, which would let a misspelt one pass. A name with a
      // capital may be a type, which has to be dropped.
      const mayBeValue = block.language === "ts" && /^\p{Ll}/u.test(own.name!);
      if (mayBeValue && this.#uses(own).length === 0) prologue += `void ${own.name};`;
    }
    this.lifted.push(...edits.render(node), { text: ";\n" });
    return prologue;
  }
}

function unexport(node: Node, edits: Edits): void {
  const { declaration } = node;
  if (!declaration || isTypeOnly(declaration)) return edits.replace(node, ";");
  const isValue = node.type === "ExportDefaultDeclaration" &&
    !(/Declar/.test(declaration.type) && declaration.id);
  edits.replace({ start: node.start, end: declaration.start }, isValue ? ";void 0, " : ";");
  if (isValue) edits.wrap(node, "", ";");
}
