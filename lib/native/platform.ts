// Which runtime and which platform this is.

/** What is used of Node's and Bun's `process`. */
interface HostProcess {
  platform: string;
  arch: string;
  env: Record<string, string | undefined>;
  /** There under Node's permission model alone. */
  permission?: object;
  dlopen(module: { exports: object }, path: string): void;
  geteuid?(): number;
  getBuiltinModule?(name: string): unknown;
}

export function isDeno(): boolean {
  return typeof Deno !== "undefined";
}

/** Read from `globalThis`, since some bundlers answer the bare name with a stand-in. */
export function hostProcess(): HostProcess | undefined {
  return (globalThis as { process?: unknown }).process as HostProcess | undefined;
}

/** Deno's names for the system and the processor, such as "linux-x86_64". None in a browser. */
export function thisPlatform(): string | undefined {
  if (isDeno()) return `${Deno.build.os}-${Deno.build.arch}`;
  const host = hostProcess();
  return host && `${host.platform}-${host.arch}`
    .replace("win32", "windows").replace("x64", "x86_64").replace("arm64", "aarch64");
}
