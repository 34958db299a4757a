// Deno's permission flags: which there are, and how the user's join those that every block has.

import { relative, resolve } from "node:path";

/** A kind of permission, such as "net" or "all", and what it is limited to. */
export interface Permission {
  kind: string;
  only?: string[];
}

const FLAG = /^(?:-A|--allow-all|--allow-(read|write|net|env|sys|run|ffi|import)(?:=(.+))?)$/s;

// Without the third, fs.existsSync answers false for a file that is there, and os.homedir throws.
const ALWAYS: Permission[] = [
  { kind: "read" },
  { kind: "env" },
  { kind: "sys", only: ["uid", "gid", "homedir"] },
];

export function isPermissionFlag(flag: unknown): boolean {
  return typeof flag === "string" && FLAG.test(flag);
}

/** Blocks start in their document's folder, so the paths in a flag are made absolute. */
export function readPermission(flag: string, base: string): Permission {
  const [, kind = "all", list] = FLAG.exec(flag)!;
  const isPath = (item: string) =>
    kind === "write" || kind === "ffi" || (kind === "run" && /[\\/]/.test(item));
  const only = list?.split(",").filter(Boolean);
  return { kind, only: only?.map((item) => isPath(item) ? resolve(base, item) : item) };
}

/** One flag for each kind of permission, since Deno lets a list narrow a bare flag beside it. */
export function permissionFlags(granted: readonly Permission[], startFolder: string): string[] {
  const permissions = [...ALWAYS, ...granted];
  const kinds = new Set(permissions.map(({ kind }) => kind));
  if (kinds.has("all")) return ["--allow-all"];
  return [...kinds].flatMap((kind) => {
    const lists = permissions.filter((p) => p.kind === kind).map(({ only }) => only);
    if (lists.includes(undefined)) return `--allow-${kind}`;
    // Deno's lists have no escape for a comma, but a relative path often gets round it.
    const items = (lists as string[][]).flat()
      .map((item) => item.includes(",") ? relative(startFolder, item) || "." : item)
      .filter((item) => !item.includes(","));
    return items.length > 0 ? `--allow-${kind}=${[...new Set(items)].join(",")}` : [];
  });
}
