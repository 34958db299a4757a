// Runs in the block's process, sent there as text: the function may use nothing outside itself.

// deno-lint-ignore-file no-process-global -- an import could not travel with the function

import type { Claim } from "../../claims/claim.ts";
import type { Probes, Tools } from "./probes.ts";
import type { ChildRecord } from "./records.ts";

export interface HarnessSetup {
  /** What starts each record on standard error. It is random, so no output can pass for one. */
  marker: string;
  cwd: string;
  filename: string;
  dirname: string;
  commonJs: boolean;
  claims: Pick<Claim, "pattern" | "text">[];
}

type Modules = typeof import("node:module");

/** What only the program's own module can supply. Deno loads `node:module` on demand. */
interface Host {
  meta: ImportMeta;
  modules?: Modules;
}

export interface Harness extends Probes {
  /** `exports`, `require`, `module`, `__filename` and `__dirname`. */
  wrapper: unknown[];
  /** The offset of the top-level statement that is running. */
  at?: number;
}

/** Prepares the process for a block. In Deno, `process` and timers are slow to load: it uses them late. */
export function startHarness(
  setup: HarnessSetup,
  host: Host,
  makeProbes: (claims: HarnessSetup["claims"], tools: Tools) => Probes,
  matches: Tools["matches"],
): Harness {
  const deno = "Deno" in globalThis ? Deno : undefined;
  const { stringify } = JSON;
  const encoder = new TextEncoder();
  const exit = deno?.exit ?? process.exit;
  const builtin = (name: string) =>
    host.modules
      ? host.modules.createRequire(setup.filename)(name)
      : process.getBuiltinModule(name);
  const writeSync = deno ? undefined : builtin("node:fs").writeSync;

  function send(record: ChildRecord): void {
    let bytes = encoder.encode(`${setup.marker}${stringify(record)}\n`);
    while (bytes.length > 0) {
      try {
        bytes = bytes.subarray(deno ? deno.stderr.writeSync(bytes) : writeSync(2, bytes));
      } catch (error) {
        // A verdict that cannot be sent must not be lost in silence.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") exit(70);
      }
    }
  }

  function describe(value: unknown): string {
    let text;
    try {
      const style = { breakLength: Infinity, compact: true, depth: 6, colors: false };
      text = value instanceof Error
        ? `${value.name}: ${value.message}`
        : (deno?.inspect ?? builtin("node:util").inspect)(value, style).replace(/\n\s*/g, " ");
    } catch {
      text = "a value that cannot be shown";
    }
    return text.length > 1000 ? `${text.slice(0, 1000)}…` : text;
  }

  function format(values: unknown[]): string {
    const hasPlaceholder = values.length > 1 && typeof values[0] === "string" &&
      values[0].includes("%");
    if (!deno || hasPlaceholder) return builtin("node:util").format(...values);
    return values.map((value) => typeof value === "string" ? value : deno.inspect(value)).join(" ");
  }

  function makeModule(): { exports: unknown; require?: unknown } {
    if (!setup.commonJs) return { exports: {} };
    const { Module, createRequire, _nodeModulePaths } = builtin("node:module");
    const load = createRequire(setup.filename);
    const module = new Module(setup.filename);
    // Deno's own `require` does not consult deno.json.
    function require(id: string): unknown {
      try {
        load.resolve(id);
      } catch {
        id = mapped(id) ?? id;
      }
      return load(id);
    }
    return Object.assign(module, {
      id: ".",
      filename: setup.filename,
      paths: _nodeModulePaths(setup.dirname),
      require: Object.assign(deno ? require : load, load, { main: module }),
    });
  }

  function mapped(id: string): string | undefined {
    try {
      return /^[./]/.test(id) ? id : builtin("node:url").fileURLToPath(host.meta.resolve(id));
    } catch {
      return undefined;
    }
  }

  function onUncaught(error: unknown): void {
    const { stack, code } = Object(error);
    send({
      type: "uncaught",
      message: describe(error),
      stack: typeof stack === "string" ? stack.split("\n").slice(-60).join("\n").slice(-8000) : "",
      code: typeof code === "string" ? code : undefined,
      at: harness.at,
    });
    setTimeout(() => send({ type: "recovered" }));
  }

  if (deno) {
    addEventListener("error", (event) => onUncaught(event.error ?? event.message));
    addEventListener("unhandledrejection", (event) => onUncaught(event.reason));
  } else process.on("uncaughtExceptionMonitor", onUncaught);
  (deno ?? process).chdir(setup.cwd);
  // Deep enough to get from a library's error back to the document.
  Error.stackTraceLimit = 50;

  const module = makeModule();
  const harness: Harness = {
    ...makeProbes(setup.claims, { send, matches, describe, format }),
    wrapper: [module.exports, module.require, module, setup.filename, setup.dirname],
  };
  return harness;
}
