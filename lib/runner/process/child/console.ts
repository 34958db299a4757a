// Runs in the block's process, sent there as text: the function may use nothing outside itself.

import type { ChildRecord } from "./records.ts";

/** On whose behalf code runs. Where it matters, this passes on to timers and promises. */
export interface Errand {
  /** An earlier block that runs again, whose prints were shown already. */
  muted?: boolean;
  /** Takes what is logged after the statement that began the errand has ended. */
  takeLate?(values: unknown[]): void;
}

export interface Errands {
  getStore(): Errand | undefined;
  enterWith(errand: Errand | undefined): void;
}

export interface Ear {
  hear(values: unknown[]): void;
  /** Whether it listens for a claim, which would account for a printed error. */
  accounts: boolean;
}

export interface Watch {
  /** Each hears every `console.log`. */
  ears: Set<Ear>;
  /** Makes a print that a claim is about. */
  claimed(print: () => void): void;
}

/** Watches the console for failed assertions and printed errors, and passes prints on. */
export function watchConsole(
  errands: Errands,
  send: (record: ChildRecord) => void,
  describe: (value: unknown) => string,
): Watch {
  const ears = new Set<Ear>();
  const sent = new Set<string>();
  let isClaimed = false;

  function tell(type: "assert" | "logged", message: string, stacks = ""): void {
    const stack = `${new Error().stack}\n${stacks}`.slice(0, 8000);
    if (!sent.has(stack)) send({ type, message, stack });
    sent.add(stack);
  }

  function overhear(method: string, values: unknown[]): void {
    if (method === "assert") {
      const words = values.slice(1).map((v) => typeof v === "string" ? v : describe(v));
      return values[0] ? undefined : tell("assert", words.join(" "));
    }
    const takeLate = isClaimed ? undefined : errands.getStore()?.takeLate;
    if (method === "log") {
      for (const ear of ears) ear.hear(values);
      takeLate?.(values);
    }
    const error = values.find((value) => value instanceof Error);
    if (!error || isClaimed || (method === "log" && [...ears].some((e) => e.accounts))) return;
    tell("logged", describe(error), error.stack);
  }

  for (
    const method of ["log", "info", "debug", "warn", "error", "dir", "table", "assert"] as const
  ) {
    const print: (...values: never[]) => void = console[method];
    console[method] = {
      [method](...values: unknown[]): void {
        if (errands.getStore()?.muted) return;
        overhear(method, values);
        print(...values as never[]);
      },
    }[method];
  }

  return {
    ears,
    claimed(print) {
      isClaimed = true;
      try {
        print();
      } finally {
        isClaimed = false;
      }
    },
  };
}
