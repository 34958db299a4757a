// The statements that a claim can be about, and which of them stands next to a comment.

import type { Comment, Node, Syntax } from "../read/syntax.ts";

/** Whether a node is one of a list of statements, so that more can stand beside it. */
export function isInList(node: Node): boolean {
  const { type, test } = node.parent!;
  return /^(Program|BlockStatement|StaticBlock|TSModuleBlock)$/.test(type) ||
    (type === "SwitchCase" && test !== node);
}

export function isArrowBody(node: Node): boolean {
  return node.parent?.type === "ArrowFunctionExpression" && node.parent.body === node &&
    node.type !== "BlockStatement";
}

function canBeSubject(node: Node): boolean {
  if (isArrowBody(node)) return true;
  if (!/(Statement|Declaration|^Directive)$/.test(node.type)) return false;
  if (node.type === "ImportDeclaration") return false;
  return isInList(node) || (node.type.endsWith("Statement") && node.type !== "BlockStatement");
}

/** The expression that gives a statement its value, or the declarator that does. */
export function valueOf(subject: Node): Node | undefined {
  if (isArrowBody(subject)) return subject;
  switch (subject.type) {
    case "Directive":
      return subject.value as Node;
    case "ExpressionStatement":
      return subject.expression;
    case "ReturnStatement":
      return subject.argument ?? undefined;
    case "VariableDeclaration":
      return subject.declarations!.at(-1);
    case "ExportNamedDeclaration":
      return subject.declaration ? valueOf(subject.declaration) : undefined;
    case "ExportDefaultDeclaration":
      return /Declar/.test(subject.declaration!.type) ? undefined : subject.declaration;
  }
}

export class Subjects {
  /** The identifiers in the code, by which a comment's word is told from a variable. */
  readonly names: Set<string | undefined>;
  readonly #commentsByEnd: Map<number, Comment>;
  readonly #codeEnds = new Map<number, number>();
  /** The possible subjects by the end of their last token short of a semicolon, outermost first. */
  readonly #subjects = new Map<number, Node[]>();

  readonly #byStart = new Map<number, Node>();

  constructor(private readonly code: string, syntax: Syntax) {
    this.names = new Set(
      syntax.nodes.filter((node) => node.parent?.property !== node).map(({ name }) => name),
    );
    this.#commentsByEnd = new Map(syntax.comments.map((comment) => [comment.end, comment]));
    for (const { start } of syntax.comments) this.#codeEnds.set(start, this.#codeEnd(start));
    for (const node of syntax.nodes.slice(1).filter(canBeSubject)) {
      if (node.type === "EmptyStatement") continue;
      if (!this.#byStart.has(node.start)) this.#byStart.set(node.start, node);
      const end = this.#withoutSemicolon(node.end);
      this.#subjects.set(end, [...this.#subjects.get(end) ?? [], node]);
    }
  }

  /** The end of the last token before `offset`. */
  #codeEnd(offset: number): number {
    while (!this.#commentsByEnd.has(offset) && /\s/.test(this.code[offset - 1] ?? "")) offset--;
    const comment = this.#commentsByEnd.get(offset);
    return comment ? this.#codeEnds.get(comment.start)! : offset;
  }

  // In code without semicolons, the one that ends a statement may follow its claim.
  #withoutSemicolon(end: number): number {
    while (this.code[end - 1] === ";") end = this.#codeEnd(end - 1);
    return end;
  }

  /** The end of the last token before a comment. */
  codeEndBefore({ start }: Comment): number {
    return this.#codeEnds.get(start)!;
  }

  /** Those that end last before a comment, outermost first. */
  before(comment: Comment): Node[] {
    return this.#subjects.get(this.#withoutSemicolon(this.codeEndBefore(comment))) ?? [];
  }

  /** The one that starts on the line after a comment. */
  below({ end }: Comment): Node | undefined {
    const gap = /^[ \t]*\n[ \t]*/.exec(this.code.slice(end, end + 200));
    return gap ? this.#byStart.get(end + gap[0].length) : undefined;
  }
}
