// Both parsers take quadratic or exponential time on some contrived input, and cannot be paused.

import { createContext, Script } from "node:vm";

// Some hundred times what a real passage takes.
const DEADLINE_MS = 4000;

let runner: { script: Script; context: { parse?: () => unknown } } | undefined;

/** The result of parsing some text, or undefined if it took far too long and was stopped. */
export function parseInTime<T>(text: string, parse: (text: string) => T): T | undefined {
  runner ??= { script: new Script("parse()"), context: createContext({}) };
  runner.context.parse = () => parse(text);
  try {
    return runner.script.runInContext(runner.context, { timeout: DEADLINE_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}
