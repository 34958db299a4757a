// What a block's process tells the runner.

export interface Verdict {
  type: "verdict";
  claim: number;
  /** "waiting" means that the claim is about a line that has yet to be printed. */
  state: "held" | "failed" | "waiting";
  /** What was found instead, as a phrase: "got 2". */
  found?: string;
  /** A verdict on the value of a statement that may yet print, which would overrule it. */
  weak?: boolean;
}

export interface Uncaught {
  type: "uncaught";
  message: string;
  stack: string;
  code?: string;
  /** The offset of the top-level statement that was running. */
  at?: number;
}

export type ChildRecord =
  | Verdict
  | Uncaught
  /** The set-up is over, and the block itself starts. */
  | { type: "begin" }
  /** A handler of the block's own dealt with the last uncaught error. */
  | { type: "recovered" }
  /** A `throws` claim took an error. */
  | { type: "caught"; code?: string }
  | { type: "mark"; mark: number };
