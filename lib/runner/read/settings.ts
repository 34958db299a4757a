// The text of a `<!-- run key: value, ... -->` comment.

import { BOOLEAN, faultOf, OPTION_RULES } from "../common/options.ts";

/** What `run` comments say about the block below them. */
export interface Settings {
  cwd?: string;
  maxBuffer?: number;
  timeout?: number;
  throws?: boolean;
  setup?: boolean;
}

const { cwd, maxBuffer, timeout } = OPTION_RULES;
const RULES = { cwd, maxBuffer, timeout, throws: BOOLEAN, setup: BOOLEAN };

function refuse(fault: string): never {
  throw new SyntaxError(`Cannot read the run comment: ${fault}`);
}

const excerpt = (text: string): string => text.trim().replace(/\s+/g, " ").slice(0, 40);

/** The index of the first comma from `start` on that is in no string and no bracket. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let i = start; i < text.length; i++) {
    const character = text[i];
    if (character === '"') inString = !inString;
    else if (inString) i += character === "\\" ? 1 : 0;
    else if ("[{".includes(character)) depth++;
    else if ("]}".includes(character)) depth--;
    else if (character === "," && depth === 0) return i;
  }
  return text.length;
}

/** Reads unquoted keys with JSON values. Throws a SyntaxError for anything else. */
export function parsePairs(text: string): [key: string, value: unknown][] {
  const pairs: [string, unknown][] = [];
  const keyPattern = /\s*([A-Za-z_$][\w$-]*)\s*:/y;
  for (let start = 0; start <= text.length;) {
    keyPattern.lastIndex = start;
    const key = keyPattern.exec(text)?.[1] ??
      refuse(`expected "key: value", found "${excerpt(text.slice(start))}"`);
    const end = endOfValue(text, keyPattern.lastIndex);
    const value = text.slice(keyPattern.lastIndex, end).trim();
    try {
      pairs.push([key, JSON.parse(value)]);
    } catch {
      refuse(`the value of ${key} is not JSON: ${excerpt(value) || "it is empty"}`);
    }
    start = end + 1;
  }
  return pairs;
}

/** Reads what follows the word `run`. Throws a SyntaxError that names the key at fault. */
export function parseSettings(text: string): Settings {
  const pairs = parsePairs(text);
  for (const [key, value] of pairs) {
    const fault = faultOf(RULES, key, value);
    if (fault) refuse(fault);
  }
  return Object.fromEntries(pairs);
}
