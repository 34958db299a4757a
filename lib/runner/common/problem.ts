// What the runner has to say about a document, and the error for a call that it refuses.

/** A line and a column in the Markdown source, both counted from 1. */
export interface Place {
  line: number;
  column: number;
}

/** A failure or a warning. */
export interface Problem extends Place {
  /** The kind of problem: the rule id of its vfile message. */
  rule: string;
  message: string;
  /** Stack frames, pointing into the document where they can. */
  trace?: string[];
}

export function problemAt({ line, column }: Place, rule: string, message: string): Problem {
  return { line, column, rule, message };
}

/** A wrong call or an unusable file. Its message says everything, so no stack is shown. */
export class Refusal extends Error {}

/** Orders problems as they stand in the document. */
export function byPlace(a: Place, b: Place): number {
  return a.line - b.line || a.column - b.column;
}

/** The cause in a system error, without the code, the call and the path around it. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOENT") return "no such file or folder";
  return message.replace(/^E[A-Z]+: ([^,]*),.*/s, "$1");
}
