// The text of a comment, read as a claim.

import { parsePattern, type Pattern } from "./pattern.ts";

export interface Claim {
  /** `returns V`, `=> V`, `name => V` or `throws V`. */
  kind: "returns" | "shows" | "holds" | "throws";
  pattern: Pattern;
  /** The value as written. */
  source: string;
  /** The value and its remark as written. */
  text: string;
  /** The variable or property path, for `name => V`. */
  path?: string;
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const STEP = String.raw`\??\.${NAME}|\[ *(?:\d+|${NAME}|'[^'\\\n]*'|"[^"\\\n]*") *\]`;
const START = new RegExp(
  String.raw`^(?:(?<path>${NAME}(?:${STEP}){0,64})\s*=>|=>|(?<word>returns|throws)(?![\w'’-]):?)`,
  "u",
);
const NEAR_MISS = /^(?:returns?\b:?|throws?\b:?|-+>|(?:[\w$.]+\([^\n]{0,200}?\)\s*|=)?=>|→|⇒)/i;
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

/**
 * Reads a comment. Gives undefined for prose and for illustrations (`e.g., returns 3`), and throws
 * a SyntaxError for what only starts like a claim.
 */
export function parseClaim(comment: string): Claim | undefined {
  const trimmed = comment.trim();
  const start = START.exec(trimmed);
  if (!start) return undefined;
  const { path, word } = start.groups!;
  const text = trimmed.slice(start[0].length).trim();
  if (text.startsWith("e.g.")) return undefined;
  const value = { ...parsePattern(text), text };
  if (path) return { kind: "holds", path, ...value };
  return { kind: (word as "returns" | "throws" | undefined) ?? "shows", ...value };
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
