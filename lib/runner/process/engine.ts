// The command line of a block's process: Deno's where the runner runs in Deno, and else Node's.

import process from "node:process";
import { IN_DENO } from "../common/host.ts";
import { type Permission, permissionFlags } from "../common/permissions.ts";
import type { Program } from "../program/program.ts";

const features = () => process.features as { typescript?: unknown; require_module?: boolean };

/** Why this engine cannot run a program, if it cannot. */
export function obstacleTo({ isTypeScript, needsCompiler }: Program): string | undefined {
  if (IN_DENO || !isTypeScript) return undefined;
  const node = `Node ${process.versions.node} does not run`;
  const skip = "or skip the block with <!-- run-disable -->";
  if (!features().typescript) return `${node} TypeScript; use Deno or Node 22.18 or later, ${skip}`;
  return needsCompiler
    ? `${node} TypeScript that is more than types; use Deno, ${skip}`
    : undefined;
}

// The code cache and V8's background threads pay for libraries. A block without any starts a tenth
// sooner without them.
const LIGHT_START = ["--no-code-cache", "--v8-flags=--single-threaded"];

/** What Deno lets a block do, and the lock file that it may use. */
export interface Grants {
  permissions: readonly Permission[];
  startFolder: string;
  lockFile?: string;
}

/** The arguments with which the engine reads a module from standard input. */
export function engineArguments(program: Program, grants: Grants): string[] {
  const { isTypeScript, imports, commonJs, inUntypedPackage } = program;
  if (IN_DENO) {
    return [
      "run",
      "--quiet",
      "--no-prompt",
      // Deno takes mjs and mts only from 2.4.5 on.
      `--ext=${isTypeScript ? "ts" : "js"}`,
      ...inUntypedPackage ? ["--unstable-detect-cjs"] : [],
      ...imports.length > 0 || commonJs ? [] : LIGHT_START,
      grants.lockFile ? `--lock=${grants.lockFile}` : "--no-lock",
      ...permissionFlags(grants.permissions, grants.startFolder),
      "-",
    ];
  }
  // Workers inherit --input-type and fail on it, so a Node that detects modules goes without.
  return features().require_module ? ["-"] : ["--input-type=module", "-"];
}
