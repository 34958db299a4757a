// Text to a syntax tree, with a guard against the inputs on which the parser takes quadratic time.

import { fromMarkdown } from "mdast-util-from-markdown";
import { Refusal } from "./problem.ts";

/** The parts of an mdast node that the runner reads. */
export interface MarkdownNode {
  /** The kind of node, such as "code" or "html". */
  type: string;
  /** The text of a leaf. */
  value?: string;
  /** The first word of a fence's info string. */
  lang?: string | null;
  /** The rest of a fence's info string. */
  meta?: string | null;
  /** The nodes within this one. */
  children?: MarkdownNode[];
  /** Where the node stands in the source; absent if a plugin made it. */
  position?: {
    start: { line: number; column: number };
    end: { line: number; column: number };
  };
}

const MAX_DEPTH = 64;
const TOO_DEEP = new RegExp(`^(?:[ \\t]*(?:>|[-+*][ \\t]|\\d{1,9}[.)][ \\t])){${MAX_DEPTH + 1}}`);
const RULE = /^[-*\s]*$/;

// No example can stand in these, and they are where hostile text costs most.
const UNUSED_CONSTRUCTS = [
  "attention",
  "autolink",
  "labelStartImage",
  "labelStartLink",
  "labelEnd",
];

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

export function parseMarkdown(text: string, name: string): MarkdownNode {
  const deep = splitLines(text).findIndex((line) => TOO_DEEP.test(line) && !RULE.test(line));
  if (deep >= 0) {
    throw new Refusal(`Cannot read ${name}: line ${deep + 1} is nested over ${MAX_DEPTH} deep`);
  }
  return fromMarkdown(text, { extensions: [{ disable: { null: UNUSED_CONSTRUCTS } }] });
}
