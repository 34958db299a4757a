// What became of an example.

import type { Chunk } from "../process/execute.ts";
import type { Judgement } from "./claims.ts";

export interface Result extends Judgement {
  file: string;
  line: number;
  status: "passed" | "failed" | "skipped";
  output: Chunk[];
}

/** A result with nothing in it but these errors. */
export function bareResult(file: string, line: number, errors: Result["errors"]): Result {
  const status = errors.length > 0 ? "failed" : "skipped";
  return {
    file,
    line,
    status,
    errors,
    warnings: [],
    output: [],
    claims: { checked: 0, unchecked: 0 },
  };
}
