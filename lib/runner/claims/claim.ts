// The text of a comment, read as a claim.

import { parsePattern, type Pattern } from "./pattern.ts";

export interface Claim {
  /** `returns V`, `=> V`, `name => V` or `throws V`. */
  kind: "returns" | "shows" | "holds" | "throws";
  /**
   * What becomes of it if it does not hold. A firm claim fails, and a loose one is a warning. A
   * tentative one is taken for prose, unless it looks much like what was found.
   */
  force: "firm" | "loose" | "tentative";
  pattern: Pattern;
  /** The value as written. */
  source: string;
  /** The value and its remark as written. */
  text: string;
  /** The variable or property path, for `name => V`. */
  path?: string;
  /** The words after `throws <Error>:`, which may be the message or a remark. */
  message?: string;
  /** Whether its own words say that it is about a print, and not about a value. */
  ofPrint?: boolean;
  /** Whether it stands at a `console.log`, where any words may be the string that is printed. */
  atPrint?: boolean;
  /** The values in `1, "a"`, as an array to hold against the arguments of a print. */
  list?: Pattern;
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const STEP = String.raw`\??\.${NAME}|\[ *(?:\d+|${NAME}|'[^'\\\n]*'|"[^"\\\n]*") *\]`;
const START = new RegExp(
  String.raw`^(?:(?<path>${NAME}(?:${STEP}){0,64})\s*=>|=>|(?<word>returns|throws)(?![\w'’-]):?)`,
  "u",
);
const NEAR_MISS = /^(?:returns?\b:?|throws?\b:?|-+>|(?:[\w$.]+\([^\n]{0,200}?\)\s*|=)?=>|→|⇒)/i;
const ERROR =
  /^(?<name>(?:[A-Z]\w*)?(?:Error|Exception))(?: \[\w+\])?(?:: *(?<message>\S.*)|[.;]?$|(?=,| \())/;
const SEPARATOR = /(?:\n|\/\/|(?<inSentence>[,;]))\s*/g;

export function startsLikeClaim(comment: string): boolean {
  return START.test(comment.trimStart());
}

/** Whether a comment such as `Returns 3`, `-> 3` or `f(2) => 3` was surely meant as a claim. */
export function isNearMiss(comment: string): boolean {
  const text = comment.trim();
  const start = NEAR_MISS.exec(text)?.[0];
  if (!start) return false;
  try {
    const value = text.slice(start.length).trim();
    return value.replace(/[.;]$/, "") === parsePattern(value).source;
  } catch {
    return false;
  }
}

/** An error as it is printed: the name of its class, and perhaps its message. */
export function parseError(text: string): Pick<Claim, "pattern" | "source"> | undefined {
  const found = ERROR.exec(text);
  if (!found) return undefined;
  const { name, message } = found.groups!;
  return { pattern: { kind: "error", name, message }, source: found[0] };
}

/** A claim that stands or falls with all of its words. */
export function inWords(text: string): Pick<Claim, "force" | "pattern" | "source" | "text"> {
  return { force: "loose", pattern: { kind: "text", text }, source: text, text };
}

/** The start of a claim, such as `returns` or `name =>`, and the text after it. */
export function splitStart(comment: string): Pick<Claim, "kind" | "path" | "text"> | undefined {
  const trimmed = comment.trim();
  const start = START.exec(trimmed);
  if (!start) return undefined;
  const { path, word = "shows" } = start.groups!;
  const text = trimmed.slice(start[0].length).trim();
  return path ? { kind: "holds", path, text } : { kind: word as Claim["kind"], text };
}

function parseThrown(text: string): Claim | undefined {
  const firm = { kind: "throws", force: "firm", text } as const;
  const [, name, message] = /^<([\w$]+)>: *(\S.*)/.exec(text) ?? [];
  if (name) return { ...firm, pattern: { kind: "type", name }, source: text, message };
  const error = parseError(text);
  if (error) return { ...firm, ...error };
  const isClass = /^[A-Z][a-z]+[A-Z]\w*$/.test(text);
  return isClass ? { ...firm, pattern: { kind: "error", name: text }, source: text } : undefined;
}

/**
 * Reads a comment. Gives undefined for prose and for illustrations (`e.g., returns 3`), and throws
 * a SyntaxError for what only starts like a claim.
 */
export function parseClaim(comment: string): Claim | undefined {
  const start = splitStart(comment);
  if (!start || start.text.startsWith("e.g.")) return undefined;
  const thrown = start.kind === "throws" && parseThrown(start.text);
  if (thrown) return thrown;
  const { pattern, source, runsOn } = parsePattern(start.text);
  // No error is thrown as words, so those after its type are a remark.
  if (runsOn && start.kind !== "throws") return { ...start, ...inWords(start.text) };
  return { ...start, force: "firm", pattern, source };
}

/**
 * Parts a claim from the text of a further one in its remark, which would else pass unread. Within
 * a sentence only `name => V` counts: "returns 1, throws if it is empty" is prose.
 */
export function splitOffNext(claim: Claim): [claim: Claim, next?: string] {
  const remark = claim.text.slice(claim.source.length);
  for (const { index, 0: separator, groups } of remark.matchAll(SEPARATOR)) {
    const next = remark.slice(index + separator.length);
    const start = START.exec(next);
    if (!start || (groups!.inSentence && !start.groups!.path)) continue;
    return [{ ...claim, text: (claim.source + remark.slice(0, index)).trim() }, next];
  }
  return [claim];
}
