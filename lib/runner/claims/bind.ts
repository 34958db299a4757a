// Which statement each claim is about, decided on the syntax tree.

import { type Claim, isNearMiss, parseClaim, splitOffNext, startsLikeClaim } from "./claim.ts";
import { type Comment, isExpression, type Node, type Syntax } from "../read/syntax.ts";

export interface BoundClaim extends Claim {
  /** Where its comment starts. */
  offset: number;
  /** A statement, or the expression that is the body of an arrow function. */
  subject: Node;
}

export interface Binding {
  claims: BoundClaim[];
  /** Comments that look like claims and cannot be checked. */
  rejects: { offset: number; cause: string }[];
}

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

class Binder {
  readonly #commentsByEnd: Map<number, Comment>;
  readonly #codeEnds = new Map<number, number>();
  /** The possible subjects by the end of their last token short of a semicolon, outermost first. */
  readonly #subjects = new Map<number, Node[]>();

  constructor(private readonly code: string, private readonly syntax: Syntax) {
    this.#commentsByEnd = new Map(syntax.comments.map((comment) => [comment.end, comment]));
    for (const { start } of syntax.comments) this.#codeEnds.set(start, this.#codeEnd(start));
    for (const node of syntax.nodes.slice(1).filter(canBeSubject)) {
      if (node.type === "EmptyStatement") continue;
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

  /** The claim in a comment, whose value may go on in the line comments directly below. */
  #read(index: number, text: string): Claim | undefined {
    const { comments } = this.syntax;
    try {
      return parseClaim(text);
    } catch (error) {
      const lines = [text];
      for (let i = index + 1; comments[i]?.isLine && !startsLikeClaim(comments[i].text); i++) {
        if (!/^\n[ \t]*$/.test(this.code.slice(comments[i - 1].end, comments[i].start))) break;
        lines.push(comments[i].text);
      }
      if (lines.length === 1) throw error;
      return parseClaim(lines.join("\n"));
    }
  }

  #subjectOf(claim: Claim, codeEnd: number): Node {
    const candidates = this.#subjects.get(this.#withoutSemicolon(codeEnd)) ?? [];
    if (candidates.length === 0) throw new SyntaxError("no statement ends directly before it");
    if (claim.path && !isExpression(claim.path)) {
      throw new SyntaxError(`"${claim.path}" is no variable`);
    }
    const subject = claim.kind === "returns" ? candidates.find(valueOf) : candidates[0];
    if (!subject) throw new SyntaxError("the statement before it has no value");
    return subject;
  }

  /** Where the last line of a claim's value ends: comment marks may stand between its lines. */
  #endOfValue({ source }: Claim, offset: number): number {
    return source.split("\n").reduce(
      (at, line) => this.code.indexOf(line, at) + line.length,
      offset,
    );
  }

  bind(): Binding {
    const binding: Binding = { claims: [], rejects: [] };
    let previousEnd = 0;
    let adjacent = false;
    for (const [index, comment] of this.syntax.comments.entries()) {
      let offset = comment.start;
      const codeEnd = this.#codeEnds.get(offset)!;
      const gap = this.code.slice(Math.max(codeEnd, previousEnd), offset);
      adjacent = (codeEnd >= previousEnd || adjacent) &&
        gap.indexOf("\n") === gap.lastIndexOf("\n");
      const text = claimText(comment, codeEnd >= previousEnd && !gap.includes("\n"));
      previousEnd = comment.end;
      try {
        let claim = this.#read(index, text);
        if (!claim) rejectNearMiss(text);
        while (claim) {
          if (!adjacent) throw new SyntaxError("a blank line parts it from the statement above");
          const [own, next] = splitOffNext(claim);
          binding.claims.push({ ...own, offset, subject: this.#subjectOf(own, codeEnd) });
          if (next === undefined) break;
          offset = this.code.indexOf(/^\S+/.exec(next)![0], this.#endOfValue(own, offset));
          claim = parseClaim(next);
        }
      } catch (error) {
        binding.rejects.push({ offset, cause: (error as Error).message });
      }
    }
    return binding;
  }
}

/** Throws for a comment that does not start with a claim, but was surely meant to make one. */
function rejectNearMiss(text: string): void {
  if (isNearMiss(text)) {
    throw new SyntaxError('a claim starts with "returns", "throws", "=>" or "name =>"');
  }
  if (!text.includes("e.g.") && text.split("\n").some(isNearMiss)) {
    throw new SyntaxError("a claim must stand first in its comment");
  }
}

/** A comment without its ornaments, and without the remark in `f(); // remark // returns 1`. */
function claimText({ text, isLine }: Comment, besideCode: boolean): string {
  if (!isLine) return text.replace(/^[ \t]*\*+/gm, "");
  if (startsLikeClaim(text)) return text;
  const parts = text.split("//");
  const first = besideCode ? parts.findIndex(startsLikeClaim) : -1;
  return first > 0 ? parts.slice(first).join("//") : text.replace(/^\/+/, "");
}

export function bindClaims(code: string, syntax: Syntax): Binding {
  return new Binder(code, syntax).bind();
}
