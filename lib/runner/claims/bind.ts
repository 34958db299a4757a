// Which statement each claim is about, decided on the syntax tree.

import { type Claim, isNearMiss, parseClaim, splitOffNext, startsLikeClaim } from "./claim.ts";
import {
  isIllustration,
  looksLikeData,
  readComment,
  readEquation,
  type Reading,
  statedIn,
} from "./loose.ts";
import { type Passage, passagesOf } from "./passages.ts";
import { Subjects, valueOf } from "./subjects.ts";
import { FUNCTION, isExpression, namesIn, type Node, type Syntax } from "../read/syntax.ts";

export interface BoundClaim extends Claim {
  /** Where its comment starts. */
  offset: number;
  /** A statement, or the expression that is the body of an arrow function. */
  subject: Node;
  /** Whether it has no marker of its own, and gives a further line of the claim before it. */
  continues?: boolean;
  /** The variable whose value it states, as in `=> expected`. */
  variable?: string;
}

export interface Binding {
  claims: BoundClaim[];
  /** Comments that look like claims and cannot be checked. */
  rejects: { offset: number; cause: string }[];
}

const NO_SUBJECT = "no statement ends directly before it";

const isPrint = (subject: Node): boolean => valueOf(subject)?.callee?.object?.name === "console";

/** Whether a statement works something out. A comment on `const port = 80` states no result. */
function computes(subject: Node): boolean {
  const value = valueOf(subject);
  if (value?.type !== "VariableDeclarator") {
    return !!value && !/^(ReturnStatement|Directive)$/.test(subject.type);
  }
  return !!value.init && !/Literal$|^(Array|Object|Class)|Function/.test(value.init.type) ||
    !!value.init?.elements?.some((element) => element?.type === "SpreadElement");
}

const LOOP = /^(For|While|DoWhile)/;

function mayRepeat({ parent }: Node): boolean {
  return !!parent && (LOOP.test(parent.type) || FUNCTION.test(parent.type) || mayRepeat(parent));
}

/** A claim after `if (a) f();` is about the call. After a loop, it is about all of its turns. */
function outermost(candidates: readonly Node[]): Node | undefined {
  return candidates.find(({ type, alternate }) => type !== "IfStatement" || alternate) ??
    candidates[0];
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

class Binder {
  readonly binding: Binding = { claims: [], rejects: [] };
  /** What the comments directly above have led a reader to expect of the next one. */
  #expected?: "values" | "text" | "illustration";
  /** The last statement whose claim stood above it. The next one's is likely to as well. */
  #headed?: Node;
  /** The claims without a marker, which give way to others on their statement. */
  readonly #bare = new Set<BoundClaim>();

  constructor(private readonly code: string, private readonly subjects: Subjects) {}

  add(passage: Passage): void {
    const { comment, text, follows } = passage;
    if (!follows) this.#expected = undefined;
    if (isIllustration(text)) return void (this.#expected = "illustration");
    try {
      const reading = readComment(text);
      if (reading?.marked) this.#addMarked(reading.claim, passage);
      else if (this.#expected === "illustration") return;
      else if (text.trim() !== "" && statedIn(text) === "") this.#expected = "text";
      else {
        rejectNearMiss(text);
        if (reading && !this.#addEquation(passage)) this.#addBare(reading, passage);
      }
      if (!reading && startsLikeClaim(text) && !(this.#expected === "text" && passage.leads)) {
        parseClaim(text);
      }
    } catch (error) {
      this.binding.rejects.push({ offset: comment.start, cause: (error as Error).message });
    }
  }

  /** The statement below, for a claim that can be about none above. */
  #headedBy({ comment, stands, heads }: Passage): Node | undefined {
    const above = this.subjects.before(comment);
    const isFree = stands === "apart" || above.includes(this.#headed!);
    return isFree && heads && computes(heads) ? this.#headed = heads : undefined;
  }

  #addMarked(first: Claim, passage: Passage): void {
    const { comment, stands } = passage;
    const isWords = first.pattern.kind === "text";
    const above = this.subjects.before(comment);
    const isSettled = first.force === "firm" && stands !== "apart" && above.length > 0;
    const headed = isSettled || isWords && stands !== "apart" ? undefined : this.#headedBy(passage);
    const candidates = headed ? [headed] : above;
    if (candidates.length === 0 && !startsLikeClaim(passage.text) && isWords) return;
    if (candidates.length === 0) throw new SyntaxError(NO_SUBJECT);

    let offset = comment.start;
    for (let claim: Claim | undefined = first; claim;) {
      const [own, next]: [Claim, string?] = splitOffNext(claim);
      if (own.path && !isExpression(own.path)) {
        throw new SyntaxError(`"${own.path}" is no variable`);
      }
      const subject = own.kind === "returns" ? candidates.find(valueOf) : outermost(candidates);
      if (!subject) throw new SyntaxError("the statement before it has no value");
      const force = stands === "apart" ? "loose" : own.force;
      const isVariable = isWords && own.kind !== "holds" && this.subjects.names.has(own.text) &&
        isExpression(own.text) && !namesIn(subject).includes(own.text);
      this.binding.claims.push({
        ...own,
        force,
        offset,
        subject,
        ...isVariable && { variable: own.text },
      });
      this.#expected = own.kind !== "shows" ? undefined : isWords ? "text" : "values";
      if (next === undefined) break;
      offset = this.code.indexOf(/^\S+/.exec(next)![0], this.#endOfValue(own, offset));
      claim = parseClaim(next);
    }
  }

  #addEquation({ comment, text, stands }: Passage): boolean {
    const claim = readEquation(text);
    const [subject] = this.subjects.before(comment);
    if (!claim || !subject || stands === "apart" || isPrint(subject)) return false;
    const [name] = claim.path!.split(".");
    if (!this.subjects.names.has(name) || !isExpression(claim.path!)) return false;
    this.binding.claims.push({ ...claim, offset: comment.start, subject });
    return true;
  }

  #addBare({ claim, stated }: Reading, passage: Passage): void {
    const { comment, stands, heads } = passage;
    // What has brackets around it is a value, even if it cannot be read.
    const isWords = claim.pattern.kind === "text" && !claim.list && !/^[[{][^]*[\]}]$/.test(stated);
    // "1. Load it" above a statement is no value with a remark.
    const isValue = !isWords && (!heads || claim.source.length >= stated.length - 1 ||
      !/^\d+[.:]\s/.test(stated));
    const continues = this.#expected !== undefined;
    const headed = isValue && !continues ? this.#headedBy(passage) : undefined;
    const subject = headed ?? outermost(this.subjects.before(comment));
    // As in an empty `catch`.
    if (!subject && !heads && claim.pattern.kind === "error") throw new SyntaxError(NO_SUBJECT);
    if (!subject || (stands === "apart" && !headed && !continues && (heads || !isValue))) return;
    if (!headed && subject === this.#headed && stands !== "beside") return;
    const isLoop = LOOP.test(subject.type) && stands !== "beside";
    if (!computes(subject) && !isLoop && !continues) return;

    const isSure = isValue ||
      !heads &&
        (continues ? this.#expected === "text" : looksLikeData(stated) &&
          (subject.type !== "VariableDeclaration" || !/^[-+.\d]+ /.test(stated)));
    const atPrint = !heads && !continues && isPrint(subject);
    // A probe would slow a hot statement a hundredfold, which no mere remark is worth.
    if (!isSure && !isPrint(subject) && mayRepeat(subject) && !/^\w+[^\w\s]\S+$/.test(stated)) {
      return;
    }
    const force = isSure ? "loose" : "tentative";
    const bound: BoundClaim = {
      ...claim,
      force,
      offset: comment.start,
      subject,
      continues,
      atPrint,
    };
    this.binding.claims.push(bound);
    this.#bare.add(bound);
    if (stands !== "beside" || isValue) {
      this.#expected ??= isValue || !(isSure || atPrint) ? "values" : "text";
    }
  }

  /** Where the last line of a claim's value ends: comment marks may stand between its lines. */
  #endOfValue({ source }: Claim, offset: number): number {
    return source.split("\n").reduce(
      (at, line) => this.code.indexOf(line, at) + line.length,
      offset,
    );
  }

  /** Claims take the prints of their statement in turn, so a remark must not take one. */
  dropRemarks(): void {
    const { claims, rejects } = this.binding;
    const isWords = (claim: BoundClaim) => this.#bare.has(claim) && claim.pattern.kind === "text";
    const stating = new Set(claims.filter((c) => !isWords(c)).map(({ subject }) => subject));
    const firm = new Map<Node, BoundClaim>();
    for (const claim of claims.toReversed()) {
      if (claim.force === "firm" && /returns|shows/.test(claim.kind)) {
        firm.set(claim.subject, claim);
      }
    }
    this.binding.claims = claims.filter((claim) => {
      const { subject, offset, kind, continues } = claim;
      const { offset: firmAt = -1, kind: firmKind } = firm.get(subject) ?? {};
      if (isWords(claim) && stating.has(subject)) return continues && firmAt < 0;
      if (offset >= firmAt || kind !== "shows") return true;
      // Beside a statement whose result is claimed below, a bare value is something else.
      if (this.#bare.has(claim)) return false;
      if (firmKind !== "shows" || startsLikeClaim(this.code.slice(offset + 2, offset + 80))) {
        return true;
      }
      rejects.push({ offset, cause: "the claim below it is about the same value" });
    });
  }
}

export function bindClaims(code: string, syntax: Syntax): Binding {
  const subjects = new Subjects(code, syntax);
  const binder = new Binder(code, subjects);
  for (const passage of passagesOf(code, syntax.comments, subjects)) binder.add(passage);
  binder.dropRemarks();
  return binder.binding;
}
