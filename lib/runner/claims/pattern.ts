// The value in a claim: a literal with wildcards, read into plain data that survives JSON.

export type Pattern =
  /** Numbers stay text, which keeps their digits, NaN and -0. */
  | { kind: "number" | "rounded" | "bigint" | "word"; text: string }
  | { kind: "string"; value: string }
  /** `...`: any run of elements in an array, and any value elsewhere. */
  | { kind: "rest" }
  | { kind: "array"; items: Pattern[] }
  | { kind: "object"; entries: [string, Pattern][]; open: boolean }
  | { kind: "type"; name: string; contents?: Pattern }
  | { kind: "either"; options: Pattern[] };

const MAX_DEPTH = 64;
const DIGITS = String.raw`\d+(?:_\d+){0,99}`;
// Digits after a leading 0 are a bit pattern or an old octal, not the decimal that they look like.
const DECIMAL = String.raw`(?!0\d)(?:${DIGITS}(?:\.${DIGITS})?|\.${DIGITS})(?:[eE][-+]?\d+)?`;
const RADIX = String.raw`0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+`;
const BIGINT = new RegExp(`-?(?:${RADIX}|${DIGITS})n`, "y");
const NUMBER = new RegExp(`[-+]?(?:${RADIX}|${DECIMAL}|Infinity|NaN)`, "y");
const ROUNDED = new RegExp(`~ ?[-+]?${DECIMAL}`, "y");
const WORD = /true|false|null|undefined/y;
const TYPE = /<[\p{ID_Start}$_][\p{ID_Continue}$]*>/uy;
const KEY = /[\p{ID_Continue}$]+/uy;
const REST = /\.\.\.|…/y;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|u\{(0*(?:10|[\da-f])?[\da-f]{1,4})\}|([^]))/gi;
const ESCAPED: Record<string, string> = {
  "0": "\0",
  "b": "\b",
  "f": "\f",
  "n": "\n",
  "r": "\r",
  "t": "\t",
  "v": "\v",
  "\n": "",
};

// A remark stands apart from the value, and does not read as more of it: were "1 + 1", "1, 2" or
// "1 or 2" taken for 1 with a remark, a false claim would pass.
const APART = /^(?:[.,;:]?(?:\s+|$)|(?=\/\/))/;
const MORE_VALUE =
  /^(?:(?:[-–,;:x×]\s*|(?:or|and|to)\s+)?(?:[-+~]?\.?\d|["'`[{<]|(?:true|false|null|undefined|NaN|Infinity)\b)|[+*%^|&=!>?±…]|\.\.|\/(?![/*]))/;

function unescape(text: string): string {
  return text.replace(ESCAPE, (_, byte, unit, point, other) => {
    if (other !== undefined) return ESCAPED[other] ?? other;
    return String.fromCodePoint(parseInt(byte ?? unit ?? point, 16));
  });
}

class Reader {
  /** The end of the last token. */
  at = 0;

  constructor(private readonly text: string) {}

  #refuse(wanted: string): never {
    const found = this.text.slice(this.at, this.at + 200).trim().split("\n")[0].slice(0, 30);
    throw new SyntaxError(`expected ${wanted}, found ${found ? `"${found}"` : "nothing"}`);
  }

  #take(token: RegExp | string): string | undefined {
    let start = this.at;
    while (/\s/.test(this.text[start] ?? "")) start++;
    let found;
    if (typeof token === "string") found = this.text.startsWith(token, start) ? token : undefined;
    else {
      token.lastIndex = start;
      found = token.exec(this.text)?.[0];
    }
    if (found) this.at = start + found.length;
    return found;
  }

  #string(): string | undefined {
    const quote = this.#take(/["'`]/y);
    if (!quote) return undefined;
    const start = this.at;
    for (; this.text[this.at] !== quote; this.at += this.text[this.at] === "\\" ? 2 : 1) {
      if (this.at >= this.text.length) this.#refuse(`a closing ${quote}`);
    }
    return unescape(this.text.slice(start, this.at++));
  }

  #list(closer: string, readItem: () => void): void {
    while (!this.#take(closer)) {
      readItem();
      if (this.#take(closer)) return;
      if (!this.#take(",")) this.#refuse(`"," or "${closer}"`);
    }
  }

  #container(depth: number): Pattern | undefined {
    if (this.#take("[")) {
      const items: Pattern[] = [];
      this.#list("]", () => items.push(this.pattern(depth + 1)));
      return { kind: "array", items };
    }
    if (!this.#take("{")) return undefined;
    const entries: [string, Pattern][] = [];
    let open = false;
    this.#list("}", () => {
      if (this.#take(REST)) return void (open = true);
      const key = this.#string() ?? this.#take(KEY) ?? this.#refuse("a key");
      if (!this.#take(":")) this.#refuse('":"');
      entries.push([key, this.pattern(depth + 1)]);
    });
    return { kind: "object", entries, open };
  }

  #single(depth: number): Pattern {
    let text;
    if (depth > 0 && this.#take(REST)) return { kind: "rest" };
    if ((text = this.#take(BIGINT))) return { kind: "bigint", text: text.replace(/[_n]/g, "") };
    if ((text = this.#take(NUMBER))) return { kind: "number", text: text.replaceAll("_", "") };
    if ((text = this.#take(ROUNDED))) return { kind: "rounded", text: text.replace(/[~_ ]/g, "") };
    if ((text = this.#take(WORD))) return { kind: "word", text };
    if ((text = this.#string()) !== undefined) return { kind: "string", value: text };
    if ((text = this.#take(TYPE))) {
      const name = text.slice(1, -1);
      const contents = this.#container(depth);
      return contents ? { kind: "type", name, contents } : { kind: "type", name };
    }
    return this.#container(depth) ?? this.#refuse("a value");
  }

  pattern(depth: number): Pattern {
    if (depth > MAX_DEPTH) this.#refuse(`a value nested at most ${MAX_DEPTH} deep`);
    const options = [this.#single(depth)];
    while (this.#take("||")) options.push(this.#single(depth));
    return options.length === 1 ? options[0] : { kind: "either", options };
  }

  remark(): void {
    const rest = this.text.slice(this.at);
    const gap = APART.exec(rest);
    if (!gap || MORE_VALUE.test(rest.slice(gap[0].length))) this.#refuse("the end of the value");
  }
}

/** Reads a value and passes over a remark after it. Throws a SyntaxError if there is no value. */
export function parsePattern(text: string): { pattern: Pattern; source: string } {
  const reader = new Reader(text);
  const pattern = reader.pattern(0);
  reader.remark();
  return { pattern, source: text.slice(0, reader.at).trim() };
}
