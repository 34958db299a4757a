// The many other ways in which people state a value in a comment.

import { type Claim, inWords, parseClaim, parseError, splitStart } from "./claim.ts";
import { lengthOfValue, parsePattern } from "./pattern.ts";

/** A comment that may state something. */
export interface Reading {
  claim: Claim;
  /** Whether a sign or a word, such as `→` or `Output:`, announces it. */
  marked: boolean;
  /** The text after the marker. */
  stated: string;
}

const SIGN = /^(?:[-=~]{1,3}>|[→⇒⇨⟶⟹➜➔➞↦↪▶►]\uFE0F?|={1,3}(?!=)|>{1,3}(?![>=]))/;
const PRINT_WORD = "outputs?|print(?:s|ed)?|logs?|logged|displays?|shows?|console|stdout";
const VALUE_WORD =
  "returns?|returned|results?(?: in| is)?|yields?|gives?|produces?|evaluates? to|equals?|expected|value|becomes?|(?:is )?now|is|be";
const WORDS = new RegExp(
  String.raw`^(?:(?:this|it|will|would|should|expected|the) ){0,2}` +
    String.raw`(?:(?<print>${PRINT_WORD})|${VALUE_WORD})(?: *(?<sure>:|=>|->|→)|(?=\s|$))`,
  "i",
);
const THROWS =
  /^(?:(?:this|it|will|should) ){0,2}(?:throws?|raises?)\b:? *(?:an? +)?(?<rest>[^]*)/i;
const LABEL = /^\p{L}[\p{L}' ]{0,30}(?::| =) +/u;
const DIRECTIVE =
  /^(?:[@#<]\S*(?:ts-|source|reference|region)|(?:eslint|deno|prettier|biome|istanbul|c8)[- ]|TODO|FIXME|note\b)/i;

/** Whether a comment says that its value is only an example. */
export function isIllustration(comment: string): boolean {
  return /^\(?e\.g\./.test(afterMarker(comment).stated);
}

function afterMarker(comment: string): Partial<Claim> & { stated: string; sure?: boolean } {
  const start = splitStart(comment);
  if (start) return { ...start, stated: start.text, sure: true };
  const text = comment.trim();
  const marker = WORDS.exec(text) ?? SIGN.exec(text);
  if (!marker) return { stated: text };
  const { print, sure } = marker.groups ?? { sure: "sign" };
  return { stated: text.slice(marker[0].length).trim(), sure: !!sure, ofPrint: !!print };
}

/** What a comment states, without the marker before it. */
export const statedIn = (comment: string): string => afterMarker(comment).stated;

function valueIn(text: string): Pick<Claim, "pattern" | "source"> | undefined {
  try {
    const plain = text.replace(/!$/, "").replace(/^≈/, "~")
      .replace(/^(True|False)$/, (word) => word.toLowerCase());
    const { pattern, source, runsOn } = parsePattern(plain);
    if (runsOn) return undefined;
    // Backticks may be a string's, or Markdown's around any value.
    const inner = /^`[^`]+`$/.test(source) ? valueIn(source.slice(1, -1)) : undefined;
    return {
      pattern: inner ? { kind: "either", options: [pattern, inner.pattern] } : pattern,
      source,
    };
  } catch {
    return undefined;
  }
}

/** `→ Parse error`, which may be how the message starts. */
function errorInWords(text: string): Pick<Claim, "pattern" | "source"> | undefined {
  if (!/^(?:\p{L}+ ){0,3}error$/iu.test(text)) return undefined;
  return { pattern: { kind: "error", name: "Error", message: `${text}...` }, source: text };
}

function looselyThrown(comment: string): Claim | undefined {
  const text = comment.trim();
  const rest = THROWS.exec(text)?.groups?.rest;
  if (rest === undefined) return undefined;
  const thrown = /^(?:error|exception)?[.!]?$/i.test(rest)
    ? { pattern: { kind: "error", name: "Error" } as const, source: "error" }
    : parseError(rest) ?? (/^[<"'`]/.test(rest) ? valueIn(rest) : undefined);
  return thrown && { kind: "throws", force: "loose", text, ...thrown };
}

/**
 * Reads a comment as a claim of any force. Words that may well be prose give a tentative one.
 * Throws a SyntaxError for a `throws` that does not say what.
 */
export function readComment(comment: string): Reading | undefined {
  const { stated, sure, kind = "shows", path, ofPrint } = afterMarker(comment);
  const marked = sure !== undefined;
  try {
    const claim = parseClaim(comment) ?? looselyThrown(comment);
    if (claim) return { claim, marked: true, stated };
  } catch (error) {
    const claim = looselyThrown(comment);
    if (claim) return { claim, marked, stated };
    if (kind === "throws") throw error;
  }

  const loose = { ...inWords(stated), kind, path, ofPrint };
  const value = parseError(stated.replace(/^Uncaught /, "")) ?? valueIn(stated) ??
    (sure ? valueIn(statedIn(stated)) ?? errorInWords(stated) : undefined);
  if (value) return { claim: { ...loose, ...value }, marked, stated };
  if (!/[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(stated) && !(sure && /^[[{]/.test(stated))) {
    return undefined;
  }
  if (!marked && DIRECTIVE.test(stated)) return undefined;
  const labelled = marked ? undefined : valueIn(stated.replace(LABEL, ""));
  if (labelled && stated.endsWith(labelled.source)) {
    return { claim: { ...loose, ...labelled }, marked, stated };
  }
  const list = lengthOfValue(stated) > 0 ? valueIn(`[${stated}]`)?.pattern : undefined;
  const force = sure || list || (marked && looksLikeData(stated)) ? "loose" : "tentative";
  return {
    claim: { ...loose, force, list, ofPrint: true },
    marked: force === "loose" && marked,
    stated,
  };
}

/** Reads `x is now 2` or `list.length === 2`, as a claim about that variable. */
export function readEquation(comment: string): Claim | undefined {
  const [, path, text] = /^([\w$.]+) (?:={1,3}|is(?: now)?) (.+)$/.exec(comment.trim()) ?? [];
  const value = path ? valueIn(text) : undefined;
  return value && { kind: "holds", force: "loose", path, text, ...value };
}

/** Whether words start as a value does, and are no sentence about it. */
export function looksLikeData(text: string): boolean {
  return /^(?:[[{"'`]|[-+]?\.?\d|[A-Z]\w*(?:\(\d+\))? \{)/.test(text) &&
    !/^\S+ (?:is|are|was|will|can|has|means|must) /.test(text);
}
