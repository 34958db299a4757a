// What one run holds outside its own memory, released however the run ends.

import { copyFileSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { causeOf, Refusal } from "../common/problem.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

// remark-cli runs all its files at once, so runs share one set of listeners.
const open = new Set<Resources>();

function closeAll(): void {
  for (const resources of open) resources.close();
}

/** A block may be in a process group of its own, where a terminal's signal does not get to it. */
function onSignal(signal: NodeJS.Signals): void {
  closeAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

const LISTENERS = [
  ["exit", closeAll] as const,
  ...SIGNALS.map((signal) => [signal, () => onSignal(signal)] as const),
];

export class Resources {
  /** The temporary folder of this run's blocks. */
  readonly temporary: string;
  /** The environment of this run's blocks. */
  readonly environment: NodeJS.ProcessEnv;
  /** What ends each process that is running. */
  readonly stoppers: Set<() => void> = new Set();
  readonly #root: string;
  readonly #lockFiles = new Map<string, string | undefined>();

  constructor() {
    try {
      this.#root = realpathSync(mkdtempSync(join(tmpdir(), "run-examples-")));
    } catch (error) {
      throw new Refusal(`Cannot make a temporary folder in ${tmpdir()}: ${causeOf(error)}`);
    }
    if (open.size === 0) { for (const [event, listener] of LISTENERS) process.on(event, listener); }
    open.add(this);
    const temporary = this.temporary = join(this.#root, "tmp");
    mkdirSync(temporary);
    this.environment = {
      ...process.env,
      TMPDIR: temporary,
      TMP: temporary,
      TEMP: temporary,
      DENO_NO_UPDATE_CHECK: "1",
    };
  }

  get closed(): boolean {
    return !open.has(this);
  }

  /** A copy of the nearest deno.lock: blocks get its versions, and Deno cannot write to it. */
  lockFileFor(folder: string): string | undefined {
    if (!this.#lockFiles.has(folder)) {
      const original = join(folder, "deno.lock");
      let copy;
      if (existsSync(original)) {
        copy = join(this.#root, `${this.#lockFiles.size}.lock`);
        copyFileSync(original, copy);
      } else if (dirname(folder) !== folder) copy = this.lockFileFor(dirname(folder));
      this.#lockFiles.set(folder, copy);
    }
    return this.#lockFiles.get(folder);
  }

  close(): void {
    if (!open.delete(this)) return;
    for (const stop of this.stoppers) stop();
    try {
      rmSync(this.#root, { recursive: true, force: true, maxRetries: 5, retryDelay: 20 });
    } finally {
      if (open.size === 0) {
        for (const [event, listener] of LISTENERS) process.off(event, listener);
      }
    }
  }
}
