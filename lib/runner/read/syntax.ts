// A block's syntax tree, and what the program builder needs to know of it.

import { parse, parseExpression, type ParserOptions } from "@babel/parser";
import { parseInTime } from "../common/deadline.ts";
import type { Block } from "./fence.ts";

type File = ReturnType<typeof parse>;

/** A node of Babel's tree, with only the fields that are read here. */
export interface Node {
  type: string;
  start: number;
  end: number;
  parent?: Node;
  name?: string;
  kind?: string;
  declare?: boolean;
  importKind?: string;
  exportKind?: string;
  await?: boolean;
  value?: Node | string;
  body?: Node | Node[];
  consequent?: Node | Node[];
  id?: Node;
  init?: Node;
  left?: Node;
  right?: Node;
  test?: Node;
  alternate?: Node;
  discriminant?: Node;
  argument?: Node;
  expression?: Node;
  callee?: Node;
  object?: Node;
  property?: Node;
  declaration?: Node;
  source?: Node;
  local?: Node;
  imported?: Node;
  exported?: Node;
  specifiers?: Node[];
  declarations?: Node[];
  elements?: (Node | null)[];
  properties?: Node[];
}

export interface Comment {
  start: number;
  end: number;
  text: string;
  isLine: boolean;
}

export interface Syntax {
  statements: Node[];
  /** Every node, parents before their children. */
  nodes: Node[];
  comments: Comment[];
  /** Whether it can only run as an ES module. Other blocks run in sloppy mode, as CommonJS does. */
  isModule: boolean;
}

/** A block that does not parse, and the offset in its code where it stops. */
export class BadSyntax extends SyntaxError {
  constructor(message: string, readonly block: Block, readonly offset: number) {
    super(message);
  }
}

const FUNCTION = /Function|Method$|^StaticBlock$|^TSModuleBlock$/;

export function isInFunction(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (FUNCTION.test(outer.type)) return true;
  }
  return false;
}

/** The nodes from `root` down, parents first. Each gets a link to its parent. */
export function descendants(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const [key, value] of Object.entries(node)) {
      if (key === "parent") continue;
      for (const child of Array.isArray(value) ? value : [value]) {
        if (typeof child?.type !== "string") continue;
        child.parent = node;
        nodes.push(child);
      }
    }
  }
  return nodes;
}

/** The names that a declaration or a binding pattern declares. */
export function namesIn(node: Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === "Identifier") return [node.name!];
  const list = node.declarations ?? node.elements ?? node.properties;
  if (list) return list.flatMap(namesIn);
  if (node.type === "ObjectProperty") return namesIn(node.value as Node);
  if (node.type === "AssignmentPattern") return namesIn(node.left);
  if (node.type === "RestElement") return namesIn(node.argument);
  return namesIn(node.declaration ?? node.id);
}

/** Whether text is an expression: a reserved word in a claim would break the whole program. */
export function isExpression(text: string): boolean {
  try {
    return /^(Identifier|This|(Optional)?Member)/.test(
      parseExpression(text, { sourceType: "module" }).type,
    );
  } catch {
    return false;
  }
}

export function isMoreThanType({ type, declare }: Node): boolean {
  return !declare &&
    /^TS(EnumDeclaration|ModuleDeclaration|ParameterProperty|TypeAssertion)$/.test(type);
}

export function declaresTests({ callee, value }: Node): boolean {
  return value === "node:test" ||
    (callee?.object?.name === "Deno" && callee.property!.name === "test");
}

function needsModule(node: Node): boolean {
  if (node.type === "MetaProperty") return node.property!.name === "meta";
  if (/^(Import|Export\w+)Declaration$/.test(node.type)) return true;
  const awaits = node.type === "AwaitExpression" || node.await || node.kind === "await using";
  return !!awaits && !isInFunction(node);
}

export function pluginsFor(...dialects: ("typescript" | "jsx")[]): ParserOptions["plugins"] {
  const phases = ["sourcePhaseImports", "deferredImportEvaluation"] as const;
  return ["decorators", "decoratorAutoAccessors", ...phases, ...dialects];
}

/** The parser's complaint, without its position and its advice on plugins. */
export function causeIn({ message }: Error): string {
  return /\bplugin/.test(message)
    ? "this syntax is no part of the language"
    : message.replace(/\.? \(\d+:\d+\)$/, "");
}

function parseAs(block: Block, sourceType: ParserOptions["sourceType"]): File | BadSyntax {
  const isTypeScript = block.language === "ts";
  const read = (code: string) =>
    parse(code, {
      sourceType,
      plugins: isTypeScript ? pluginsFor("typescript") : pluginsFor(),
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      createParenthesizedExpressions: true,
      attachComment: false,
    });
  const tooDeep = () => new BadSyntax("it is nested too deeply", block, 0);
  try {
    // Only TypeScript's grammar makes the parser go back and try again.
    return isTypeScript ? parseInTime(block.code, read) ?? tooDeep() : read(block.code);
  } catch (error) {
    if (error instanceof RangeError) return tooDeep();
    return new BadSyntax(causeIn(error as Error), block, (error as { pos?: number }).pos ?? 0);
  }
}

/** Parses a block as a module or, failing that, as a script. Throws BadSyntax. */
export function parseBlock(block: Block): Syntax {
  let file = parseAs(block, "module");
  if (file instanceof BadSyntax && block.language === "js") {
    const script = parseAs(block, "script");
    if (!(script instanceof BadSyntax) || script.offset > file.offset) file = script;
  }
  if (file instanceof BadSyntax) throw file;
  const nodes = descendants(file.program as unknown as Node);
  return {
    statements: nodes[0].body as Node[],
    nodes,
    comments: (file.comments ?? []).map(({ start, end, value, type }) => (
      { start: start!, end: end!, text: value, isLine: type === "CommentLine" }
    )),
    isModule: block.language !== "js" || nodes.some(needsModule),
  };
}
