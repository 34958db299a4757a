// Runs in the block's process, sent there as text: the function may use nothing outside itself.

import type { Claim } from "../../claims/claim.ts";
import type { Pattern } from "../../claims/pattern.ts";
import type { ChildRecord, Verdict } from "./records.ts";

type Print = (...values: unknown[]) => void;

/** What an instrumented program calls. Claims are named by their indices. */
export interface Probes {
  begin(): void;
  mark<T>(mark: number, value?: T): T | undefined;
  /** Judges a statement's value. For `=>` claims, a print of the statement's own overrules it. */
  value<T>(returns: number[], shows: number[], value: T): T;
  /** Stands for one `console.log` within a statement. */
  printer(shows: number[], print: Print): Print;
  /** Goes before a statement that has `=>` claims and no `console.log` of its own. */
  listen(shows: number[]): void;
  /** Judges such a statement by its value, or by what the functions that it called printed. */
  heard<T>(returns: number[], shows: number[], ...value: [T?]): T | undefined;
  holds(claim: number, read: () => unknown): void;
  caught(claims: number[], error: unknown): void;
  settle(claims: number[]): void;
}

/** What the probes need of the process. */
export interface Tools {
  send(record: ChildRecord): void;
  matches(pattern: Pattern, value: unknown): boolean;
  /** A value or an error, on one line for a message. */
  describe(value: unknown): string;
  /** The text that `console.log` prints for these arguments. */
  format(values: unknown[]): string;
}

export function makeProbes(claims: Pick<Claim, "pattern" | "text">[], tools: Tools): Probes {
  const { send, describe, format } = tools;
  const states = new Map<string, Verdict["state"]>();
  const marks = new Set<number>();
  const thrown = new Set<number>();
  /** For each statement, the claim that its next print must meet and the lines held for it. */
  const cursors = new Map<number, { next: number; lines: string[] }>();
  const prints: { values: unknown[]; text: string }[] = [];
  const listeningSince = new Map<number, number>();

  /** Only changes are sent, so a claim in a loop costs little. A failure is final. */
  function report(claim: number, state: Verdict["state"], found = () => "", weak = false): void {
    const key = `${claim} ${weak}`;
    if (states.get(key) === state || states.get(key) === "failed") return;
    states.set(key, state);
    send({ type: "verdict", claim, state, weak, found: state === "failed" ? found() : undefined });
  }

  function fits(claim: number, value: unknown): boolean {
    try {
      return tools.matches(claims[claim].pattern, value);
    } catch {
      return false;
    }
  }

  function judge(claim: number, value: unknown, weak = false): void {
    report(claim, fits(claim, value) ? "held" : "failed", () => `got ${describe(value)}`, weak);
  }

  function readBack(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  }

  function fitsPrint(claim: number, values: unknown[], text: string): boolean {
    const { pattern, text: written } = claims[claim];
    const options = pattern.kind === "either" ? pattern.options : [pattern];
    if (text === written || options.some((o) => o.kind === "string" && o.value === text)) {
      return true;
    }
    if (values.length === 1 && typeof values[0] !== "string") return fits(claim, values[0]);
    return fits(claim, text) || fits(claim, readBack(text));
  }

  /** The claims of a statement take its prints in turn; a string of several lines takes several. */
  function takePrint(shows: number[], values: unknown[], printed: string): void {
    const cursor = cursors.get(shows[0]) ?? { next: 0, lines: [] };
    cursors.set(shows[0], cursor);
    const claim = shows[cursor.next];
    const { pattern } = claims[claim];
    cursor.lines.push(printed);
    const text = cursor.lines.join("\n");
    if (pattern.kind !== "string" || !pattern.value.startsWith(`${text}\n`)) {
      const held = fitsPrint(claim, cursor.lines.length === 1 ? values : [], text);
      const shown = values.length === 1 && cursor.lines.length === 1 ? values[0] : text;
      report(claim, held ? "held" : "failed", () => `printed ${describe(shown)}`);
      cursor.lines = [];
      cursor.next = (cursor.next + 1) % shows.length;
      if (cursor.next === 0) return;
    }
    for (const later of shows.slice(cursor.next)) report(later, "waiting");
  }

  return {
    begin: () => send({ type: "begin" }),
    mark(mark, value) {
      if (!marks.has(mark)) send({ type: "mark", mark });
      marks.add(mark);
      return value;
    },
    value(returns, shows, value) {
      for (const claim of returns) judge(claim, value);
      for (const claim of shows) judge(claim, value, true);
      return value;
    },
    printer: (shows, print) => (...values) => {
      takePrint(shows, values, format(values));
      print(...values);
    },
    listen(shows) {
      if (listeningSince.size === 0) {
        const print = console.log;
        console.log = (...values) => {
          prints.push({ values, text: format(values) });
          print(...values);
        };
      }
      listeningSince.set(shows[0], prints.length);
    },
    heard(returns, shows, ...given) {
      const [value] = given;
      for (const claim of returns) judge(claim, value);
      const own = prints.slice(listeningSince.get(shows[0]));
      const byValue = own.length === 0 ||
        (value !== undefined && shows.every((c) => fits(c, value)));
      if (!byValue) {
        // A value that has changed since it was printed is judged by its text alone.
        for (const { values, text } of own) {
          takePrint(shows, format(values) === text ? values : [], text);
        }
      } else if (given.length > 0) { for (const claim of shows) judge(claim, value); }
      else for (const claim of shows) report(claim, "failed", () => "nothing was printed");
      return value;
    },
    holds(claim, read) {
      try {
        judge(claim, read());
      } catch (error) {
        report(claim, "failed", () => `reading it threw ${describe(error)}`);
      }
    },
    caught(throws, error) {
      send({ type: "caught", code: String(Object(error).code) });
      for (const claim of throws) {
        thrown.add(claim);
        judge(claim, error);
      }
    },
    settle(throws) {
      for (const claim of throws) {
        if (!thrown.delete(claim)) report(claim, "failed", () => "nothing was thrown");
      }
    },
  };
}
