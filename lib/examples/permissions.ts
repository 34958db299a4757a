// Deno's permission flags: which there are, and how the user's join those that every block has.

import { resolve } from "node:path";

const FLAG = /^(?:-A|--allow-all|--allow-(read|write|net|env|sys|run|ffi|import)(?:=(.+))?)$/s;

// In Deno's lists, a comma within a path is written twice.
const escape = (path: string): string => path.replaceAll(",", ",,");

export function isPermissionFlag(flag: unknown): boolean {
  return typeof flag === "string" && FLAG.test(flag);
}

/** Blocks start in their document's folder, so paths in a flag must not stay relative. */
export function withAbsolutePaths(flag: string, base: string): string {
  const [, kind, list] = FLAG.exec(flag)!;
  if (!list || !["write", "ffi", "run"].includes(kind)) return flag;
  const items = (list.match(/(?:,,|[^,])+/g) ?? []).map((item) =>
    kind === "run" && !/[\\/]/.test(item) ? item : escape(resolve(base, item.replaceAll(",,", ",")))
  );
  return `--allow-${kind}=${items.join(",")}`;
}

/** One flag for each kind of permission, since Deno lets a list narrow a bare flag beside it. */
export function permissionFlags(granted: readonly string[], writable: readonly string[]): string[] {
  const lists = new Map<string, string[] | "everything">([
    ["read", "everything"],
    ["env", "everything"],
    ["write", [...new Set(writable)].map(escape)],
  ]);
  for (const flag of granted) {
    const [, kind, list] = FLAG.exec(flag)!;
    if (!kind) return ["--allow-all"];
    const before = lists.get(kind) ?? [];
    lists.set(kind, !list || before === "everything" ? "everything" : [...before, list]);
  }
  return [...lists].map(([kind, list]) =>
    list === "everything" ? `--allow-${kind}` : `--allow-${kind}=${list.join(",")}`
  );
}
