// Puts calls of the probes (child/probes.ts) around the statements that claims are about.

import { type BoundClaim, isArrowBody, isInList, valueOf } from "../claims/bind.ts";
import type { Edits } from "./edits.ts";
import { descendants, namesIn, type Node } from "../read/syntax.ts";

/** A branch of an `if` or a `switch`, as two marks: the choice was made, the branch was taken. */
export type Branch = [chosen: number, taken: number];

/** A claim with its index among those that are checked. A `throws` without one is only obeyed. */
export type NumberedClaim = BoundClaim & { id?: number };

const PRINTING = /^(log|info|debug|warn|error)$/;

function printingCallees(subject: Node): Node[] {
  return descendants(subject).filter((node) =>
    node.parent?.callee === node && node.object?.name === "console" &&
    PRINTING.test(node.property!.name ?? "")
  );
}

/** Wraps are made from the outside in, so call the methods in the order in which they stand. */
export class Instrumenter {
  readonly #marks = new Map<Node, number>();

  constructor(private readonly edits: Edits, private readonly probes: string) {}

  /** Notes which top-level statement is running, for errors that come without a stack. */
  track(statements: readonly Node[]): void {
    for (const node of statements) {
      if (/^(Import|Function|TS)/.test((node.declaration ?? node).type)) continue;
      this.edits.wrap(node, `;${this.probes}.at = ${node.start};`, "");
    }
  }

  #mark(node: Node, wrap: (call: string) => void): number {
    if (!this.#marks.has(node)) {
      this.#marks.set(node, this.#marks.size);
      wrap(`${this.probes}.mark(${this.#marks.get(node)}`);
    }
    return this.#marks.get(node)!;
  }

  /** Marks the branches around a statement, to tell one passed over from one never come to. */
  branchesAround(subject: Node): Branch[] {
    const { edits } = this;
    const branches: Branch[] = [];
    for (let node = subject; node.parent; node = node.parent) {
      const { type, test, discriminant } = node.parent;
      const condition = type === "IfStatement" ? test : discriminant;
      if (!condition || condition === node) continue;
      const [first] = discriminant ? node.consequent as Node[] : [node];
      if (!first) continue;
      const [open, close] = discriminant ? ["", ""] : ["{", "}"];
      branches.push([
        this.#mark(condition, (call) => edits.wrap(condition, `${call}, (`, "))")),
        this.#mark(node, (call) => edits.wrap(first, `${open}${call});`, close)),
      ]);
    }
    return branches;
  }

  claims(claims: readonly NumberedClaim[]): void {
    const bySubject = new Map<Node, NumberedClaim[]>();
    for (const claim of claims) {
      bySubject.set(claim.subject, [...bySubject.get(claim.subject) ?? [], claim]);
    }
    const outerFirst = [...bySubject].sort(([a], [b]) => a.start - b.start || b.end - a.end);
    for (const [subject, own] of outerFirst) this.#subject(subject, own);
  }

  #subject(subject: Node, claims: readonly NumberedClaim[]): void {
    const { edits, probes } = this;
    const ofKind = (kind: string) => claims.filter((claim) => claim.kind === kind);
    const idsOf = (kind: string) => `[${ofKind(kind).flatMap(({ id }) => id ?? [])}]`;
    const shows = ofKind("shows").length > 0;
    const callees = shows ? printingCallees(subject) : [];
    const listens = shows && callees.length === 0;

    const value = shows || ofKind("returns").length > 0 ? valueOf(subject) : undefined;
    const judge = `${probes}.${listens ? "heard" : "value"}(${idsOf("returns")}, ${idsOf("shows")}`;
    // A variable is read afterwards: a call around its initialiser would leave a function nameless.
    const variable = value?.type === "VariableDeclarator" && value.id!.name;
    const expression = value?.type === "VariableDeclarator" ? !variable && value.init : value;

    const before = listens ? `${probes}.listen(${idsOf("shows")});` : "";
    const after = [
      variable ? `${judge}, ${variable});` : listens && !expression ? `${judge});` : "",
      ...ofKind("holds").map(({ id, path }) => `${probes}.holds(${id}, () => ${path});`),
    ].join("");

    if (!isInList(subject)) edits.wrap(subject, "{", "}");
    if (isArrowBody(subject) || /^(Return|Break|Continue)Statement$/.test(subject.type)) {
      edits.wrap(subject, `try {${before}`, `} finally {${after}}`);
    } else edits.wrap(subject, `;${before}`, `;${after}`);
    if (ofKind("throws").length > 0) this.#catch(subject, idsOf("throws"));
    if (isArrowBody(subject)) edits.wrap(subject, "return (", ");");
    if (expression) edits.wrap(expression, `${judge}, (`, "))");
    for (const callee of callees) edits.wrap(callee, `${probes}.printer(${idsOf("shows")}, `, ")");
  }

  #catch(subject: Node, ids: string): void {
    const { probes } = this;
    const declaration = subject.declaration ?? subject;
    const names = /^(let|const)$/.test(declaration.kind ?? "") ? namesIn(declaration) : [];
    this.edits.wrap(
      subject,
      `${names.length > 0 ? `let ${names};` : ""}try {`,
      `} catch (error) {${probes}.caught(${ids}, error);} finally {${probes}.settle(${ids});}`,
    );
  }
}
