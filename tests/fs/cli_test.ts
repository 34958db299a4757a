import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { otherFileSystem, runDeno, sandbox } from "./sandbox.ts";

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const COMMAND = ["run", "--allow-read", "--allow-write", inProject(config.exports["./rename"])];
const TASK = ["task", "--quiet", "--config", inProject("deno.json"), "rename"];
const USAGE = "Usage: rename [options] <old_path> <new_path>\n";
const SILENT_SUCCESS = { code: 0, stdout: "", stderr: "" };

const command = (cwd: string, ...args: string[]) => runDeno([...COMMAND, ...args], { cwd });

Deno.test("the command renames relative to the working folder, whatever INIT_CWD says", async () => {
  using folder = sandbox({ here: { a: "A" }, stale: { a: "bystander" } });
  const options = { cwd: folder.at("here"), env: { INIT_CWD: folder.at("stale") } };
  assert.deepEqual(await runDeno([...COMMAND, "./a", "b"], options), SILENT_SUCCESS);
  assert.deepEqual(folder.read(), { here: { b: "A" }, stale: { a: "bystander" } });
});

Deno.test("the task renames relative to where the user stands, and takes names as text", async () => {
  const name = "-$HOME * 'b' `c`";
  using folder = sandbox({ "my $folder": { a: "A" } });
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  const options = { cwd: folder.at("my $folder"), env, clearEnv: true };
  assert.deepEqual(await runDeno([...TASK, "--", "a", name], options), SILENT_SUCCESS);
  assert.deepEqual(folder.read(), { "my $folder": { [name]: "A" } });
});

// deno task passes on an outer task's INIT_CWD, so the task prefers its own folder in /proc.
Deno.test(
  "the task ignores an inherited INIT_CWD",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using folder = sandbox({ here: { a: "A" }, stale: { a: "bystander" } });
    const options = { cwd: folder.at("here"), env: { INIT_CWD: folder.at("stale") } };
    assert.deepEqual(await runDeno([...TASK, "a", "b"], options), SILENT_SUCCESS);
    assert.deepEqual(folder.read(), { here: { b: "A" }, stale: { a: "bystander" } });
  },
);

const elsewhere = otherFileSystem();

Deno.test("the task exits 1 on a move across file systems", { ignore: !elsewhere }, async () => {
  using here = sandbox({ a: "A" });
  using there = sandbox({}, elsewhere);
  const { code, stderr } = await runDeno([...TASK, here.at("a"), there.at("b")]);
  assert.equal(code, 1);
  assert.match(stderr, /^Cannot rename .* different file systems \(EXDEV\)\n$/);
  assert.deepEqual([here.read(), there.read()], [{ a: "A" }, {}]);
});

Deno.test("after --, a name may look like an option", async () => {
  using folder = sandbox({ "-h": "A" });
  assert.deepEqual(await command(folder.root, "--", "-h", "--version"), SILENT_SUCCESS);
  assert.deepEqual(folder.read(), { "--version": "A" });
});

Deno.test("-h and --help print the usage, and rename nothing", async () => {
  using folder = sandbox({ a: "A" });
  for (const args of [["-h"], ["a", "b", "--help"]]) {
    const { code, stdout, stderr } = await command(folder.root, ...args);
    assert.deepEqual([code, stdout.slice(0, USAGE.length), stderr], [0, USAGE, ""]);
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

Deno.test("-V and --version print the version in deno.json", async () => {
  for (const flag of ["-V", "--version"]) {
    assert.deepEqual(await command(".", flag), {
      code: 0,
      stdout: `${config.version}\n`,
      stderr: "",
    });
  }
});

Deno.test("a failure is one line that names both paths and the cause, and exits 1", async () => {
  using folder = sandbox({ b: "B" });
  assert.deepEqual(await command(folder.root, "two\nlines %s", "b"), {
    code: 1,
    stdout: "",
    stderr: 'Cannot rename "two\\u000alines %s" to "b": no such file or directory (ENOENT)\n',
  });
  assert.deepEqual(folder.read(), { b: "B" });
});

Deno.test("a name that may have been damaged in decoding is refused", async () => {
  const tree = { a: "A", "\ufffd": "bystander" };
  using folder = sandbox(tree);
  for (const args of [["\ufffd", "a"], ["a", "\ufffd"]]) {
    const { code, stderr } = await command(folder.root, ...args);
    assert.equal(code, 1);
    assert.match(stderr, /not valid UTF-8.*\(EILSEQ\)\n$/);
  }
  assert.deepEqual(folder.read(), tree);
});

Deno.test("a wrong call prints the problem and the usage, and exits 2", async () => {
  using folder = sandbox({ a: "A" });
  const calls: [string[], string][] = [
    [[], "expected 2 paths, but got 0"],
    [["a"], "expected 2 paths, but got 1"],
    [["a", "b", "c"], "expected 2 paths, but got 3"],
    [["a", "b", "--force"], 'unknown option "--force"'],
    [["a", "-b"], 'unknown option "-b"'],
    [["--help=no", "a", "b"], 'unknown option "--help=no"'],
  ];
  for (const [args, problem] of calls) {
    const { code, stdout, stderr } = await command(folder.root, ...args);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.ok(stderr.startsWith(`Cannot rename: ${problem}\n\n${USAGE}`), stderr);
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

Deno.test("the command keeps a file that is named as a folder", async () => {
  using folder = sandbox({ a: "A", keep: "K" });
  const { code, stderr } = await command(folder.root, "a", "keep/");
  assert.deepEqual([code, stderr], [
    1,
    'Cannot rename "a" to "keep/": not a directory (ENOTDIR)\n',
  ]);
  assert.deepEqual(folder.read(), { a: "A", keep: "K" });
});
