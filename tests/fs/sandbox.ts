// A temporary folder for each test, described as plain data.

import { join } from "node:path";

/** A string is a file's text, or a symbolic link if it starts with "-> ". An object is a folder. */
export interface Tree {
  [name: string]: string | Tree;
}

const LINK = "-> ";

function writeTree(folder: string, tree: Tree): void {
  for (const [name, entry] of Object.entries(tree)) {
    const path = join(folder, name);
    if (typeof entry !== "string") {
      Deno.mkdirSync(path);
      writeTree(path, entry);
    } else if (entry.startsWith(LINK)) Deno.symlinkSync(entry.slice(LINK.length), path);
    else Deno.writeTextFileSync(path, entry);
  }
}

function readTree(folder: string): Tree {
  const tree: Tree = {};
  for (const { name, isDirectory, isSymlink } of Deno.readDirSync(folder)) {
    const path = join(folder, name);
    if (isSymlink) tree[name] = LINK + Deno.readLinkSync(path);
    else tree[name] = isDirectory ? readTree(path) : Deno.readTextFileSync(path);
  }
  return tree;
}

/** A new folder that holds `tree`, and is removed at the end of a `using` scope. */
export function sandbox(tree: Tree, parent?: string) {
  const root = Deno.makeTempDirSync({ dir: parent });
  writeTree(root, tree);
  return {
    root,
    /** The path of an entry, with no ".." or trailing slash tidied away. */
    at: (name: string) => `${root}/${name}`,
    read: () => readTree(root),
    [Symbol.dispose]: () => Deno.removeSync(root, { recursive: true }),
  };
}

/** A writable folder on another file system than the temporary one, if the machine has one. */
export function otherFileSystem(): string | undefined {
  using here = sandbox({});
  return ["/dev/shm", "/var/tmp", "/tmp"].find((parent) => {
    try {
      using there = sandbox({}, parent);
      return Deno.statSync(there.root).dev !== Deno.statSync(here.root).dev;
    } catch {
      return false;
    }
  });
}

/** Runs Deno, and returns its exit status and output. */
export async function runDeno(args: string[], options: Deno.CommandOptions = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const output = await new Deno.Command(Deno.execPath(), { ...options, args, env }).output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  return { code: output.code, stdout, stderr };
}
