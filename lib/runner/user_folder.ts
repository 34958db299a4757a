// Where the user stands. `deno task` starts a command in the project's root instead.

import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import { isFolder } from "./common/options.ts";

/**
 * INIT_CWD, where it can be trusted. `deno task` sets it unless it is set already, as by npx, which
 * stays in the user's folder. The paths in a script of package.json start at the package instead.
 */
export function folderInEnvironment(environment: NodeJS.ProcessEnv): string | undefined {
  const { INIT_CWD, npm_config_user_agent: agent, npm_lifecycle_event: script } = environment;
  const isScript = script !== undefined && !/^(npx|bunx)$/.test(script);
  return agent?.startsWith("deno/") || (agent && !isScript) ? INIT_CWD : undefined;
}

/** The folder in which `deno task` was typed, if that is what started this process. */
function taskFolder(): string | undefined {
  // Deno keeps an INIT_CWD that it inherits, however stale, so Linux is asked first.
  try {
    const [program, ...args] = readFileSync(`/proc/${process.ppid}/cmdline`, "utf8").split("\0");
    const isTask = basename(program).startsWith("deno") &&
      args.find((arg) => !arg.startsWith("-")) === "task";
    return isTask ? readlinkSync(`/proc/${process.ppid}/cwd`) : undefined;
  } catch {
    return folderInEnvironment(process.env);
  }
}

export function userFolder(): string {
  // A task that has changed folder means the folder that it changed to.
  const inRoot = ["deno.json", "deno.jsonc", "package.json"].some((name) => existsSync(name));
  const folder = inRoot ? taskFolder() : undefined;
  return folder && isFolder(folder) ? folder : process.cwd();
}
