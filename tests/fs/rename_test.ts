import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { type FilePath, rename, type RenameError } from "../../lib/fs/mod.ts";
import { checkRules } from "./rules.ts";
import { otherFileSystem, runDeno, sandbox } from "./sandbox.ts";

type Form = (from: FilePath, to: FilePath) => RenameError | null | Promise<RenameError | null>;

const FORMS: Record<string, Form> = {
  sync: rename.sync,
  callback: (from, to) => new Promise((resolve) => rename(from, to, resolve)),
  promise: (from, to) => rename(from, to).then(() => null, (error) => error),
};
const MODULE = new URL("../../lib/fs/mod.ts", import.meta.url).href;
const encode = (text: string) => new TextEncoder().encode(text);

function testEachForm(name: string, body: (move: Form) => Promise<void>, ignore = false): void {
  for (const [form, move] of Object.entries(FORMS)) {
    Deno.test(`${name} (${form})`, { ignore }, () => body(move));
  }
}

/** Runs `script` in a process of its own, with `rename` imported. */
async function runScript(script: string, flags: string[], options: Deno.CommandOptions = {}) {
  const source = `import { rename } from ${JSON.stringify(MODULE)};\n${script}`;
  using folder = sandbox({ "main.js": source });
  return await runDeno(["run", "--no-config", ...flags, folder.at("main.js")], options);
}

const PERMISSIONS = [
  ["-A"],
  ["--allow-read", "--allow-write"],
  ["--allow-read=.", "--allow-write=."],
  ["-A", "--deny-net"],
];

for (const flags of PERMISSIONS) {
  Deno.test(`the rules of POSIX hold with ${flags.join(" ")}`, () =>
    checkRules(MODULE, async (source, cwd) => {
      using folder = sandbox({ "main.js": source });
      const args = ["run", "--no-config", ...flags, folder.at("main.js")];
      const { stdout, stderr } = await runDeno(args, { cwd });
      assert.equal(stderr, "");
      return stdout;
    }));
}

Deno.test("a plain path needs permission for itself alone, and .. for the folder before it", async () => {
  using folder = sandbox({ a: "A", d: {} });
  const script = `console.log(rename.sync("d/../a", "b")?.code, rename.sync("./a", "b"));`;
  const flags = ["--allow-read=a,b", "--allow-write=a,b"];
  assert.equal((await runScript(script, flags, { cwd: folder.root })).stdout, "EACCES null\n");
  assert.deepEqual(folder.read(), { b: "A", d: {} });
});

testEachForm("two hard links to one file both stay", async (move) => {
  using folder = sandbox({ a: "A" });
  Deno.linkSync(folder.at("a"), folder.at("b"));
  assert.equal(await move(folder.at("a"), folder.at("b")), null);
  assert.deepEqual(folder.read(), { a: "A", b: "A" });
});

testEachForm("a reader that has the target open still reads the old contents", async (move) => {
  using folder = sandbox({ a: "new", b: "old" });
  const reader = Deno.openSync(folder.at("b"));
  assert.equal(await move(folder.at("a"), folder.at("b")), null);
  assert.deepEqual(folder.read(), { b: "new" });
  assert.equal(reader.statSync().nlink, 0);
  assert.equal(await new Response(reader.readable).text(), "old");
});

Deno.test("the target is there, whole, at every moment of a rename", async () => {
  using folder = sandbox({ b: "0" });
  for (let version = 1; version <= 100; version++) {
    Deno.writeTextFileSync(folder.at("a"), `${version}`);
    // The rename runs on another thread, while this one reads.
    let pending = true;
    const finished = rename(folder.at("a"), folder.at("b")).finally(() => pending = false);
    while (pending) {
      for (let i = 0; i < 5; i++) {
        assert.ok([`${version - 1}`, `${version}`].includes(Deno.readTextFileSync(folder.at("b"))));
      }
      await Deno.stat(folder.at("b"));
    }
    await finished;
  }
});

const elsewhere = otherFileSystem();

testEachForm("a move across file systems fails with EXDEV and changes nothing", async (move) => {
  using here = sandbox({ a: "A" });
  using there = sandbox({ b: "B" }, elsewhere);
  assert.equal((await move(here.at("a"), there.at("b")))?.code, "EXDEV");
  assert.deepEqual([here.read(), there.read()], [{ a: "A" }, { b: "B" }]);
}, elsewhere === undefined);

testEachForm("paths may be file: URLs or bytes", async (move) => {
  using folder = sandbox({ "é #%1": "A" });
  const view = encode(`xx${folder.at("\ufeffb")}xx`).subarray(2, -2);
  assert.equal(await move(pathToFileURL(folder.at("é #%1")), view), null);
  assert.deepEqual(folder.read(), { "\ufeffb": "A" });
  assert.equal(await move(view, pathToFileURL(folder.at("\ufffd"))), null);
  assert.deepEqual(folder.read(), { "\ufffd": "A" });
});

testEachForm("a path that is not Unicode never stands for the name U+FFFD", async (move) => {
  const tree = { a: "A", "\ufffd": "bystander" };
  using folder = sandbox(tree);
  const paths = [
    Uint8Array.of(...encode(folder.at("")), 0xff),
    folder.at("\ud800"),
    new URL(`${pathToFileURL(folder.root)}/%FF`),
  ];
  for (const path of paths) {
    assert.equal((await move(path, folder.at("a")))?.code, "EILSEQ");
    assert.equal((await move(folder.at("a"), path))?.code, "EILSEQ");
  }
  assert.deepEqual(folder.read(), tree);
});

testEachForm("an empty path, or a detached one, names nothing", async (move) => {
  using folder = sandbox({ a: "A" });
  const detached = new Uint8Array(1);
  detached.buffer.transfer();
  for (const path of ["", new Uint8Array(), detached]) {
    assert.equal((await move(path, folder.at("a")))?.code, "ENOENT");
    assert.equal((await move(folder.at("a"), path))?.code, "ENOENT");
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

testEachForm("what is no path gives a TypeError that says which one", async (move) => {
  using folder = sandbox({ a: "A" });
  const withNul = folder.at("a\0b");
  const others = [undefined, null, 1, Symbol(), Object.create(null), new Uint16Array(1)];
  for (const bad of [...others, withNul, encode(withNul), new URL("data:,a")]) {
    const errors = { old: await move(bad, folder.at("a")), new: await move(folder.at("a"), bad) };
    for (const [role, error] of Object.entries(errors)) {
      assert.ok(error instanceof TypeError);
      assert.equal(error.code, "EINVAL");
      assert.match(error.message, new RegExp(`^Cannot rename .*: the ${role} path`));
    }
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

Deno.test("the callback is called once, and never synchronously", async () => {
  using folder = sandbox({ a: "A" });
  for (const [from, code] of [["a", undefined], ["missing", "ENOENT"], ["\0", "EINVAL"]]) {
    const codes: unknown[] = [];
    const { promise, resolve } = Promise.withResolvers();
    const result = rename(folder.at(from!), folder.at("b"), (error) => {
      codes.push(error?.code);
      setTimeout(resolve, 5);
    });
    assert.deepEqual([result, codes.length], [undefined, 0]);
    await promise;
    assert.deepEqual(codes, [code]);
  }
});

Deno.test("a callback that throws is not called again, and its error is uncaught", async () => {
  using folder = sandbox({ a: "A" });
  const script = `
    addEventListener("error", (event) => (console.log(event.error), event.preventDefault()));
    rename("a", "b", (error) => { console.log(error); throw "from the callback"; });`;
  const { stdout } = await runScript(script, ["-A"], { cwd: folder.root });
  assert.equal(stdout, "null\nfrom the callback\n");
});

Deno.test("a callback that is no function is a TypeError before anything is renamed", () => {
  using folder = sandbox({ a: "A" });
  for (const bad of [null, "done", {}]) {
    assert.throws(() => rename(folder.at("a"), folder.at("b"), bad as () => void), TypeError);
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

Deno.test("a missing Deno permission is an error like any other, and names the flags", async () => {
  using folder = sandbox({ a: "A" });
  const script = `
    const show = (error) => console.log(error instanceof Deno.errors.NotCapable, error.message);
    show(rename.sync("a", "b"));
    await rename("a", "b").catch(show);
    rename("a", "b", show);`;
  const line = 'true Cannot rename "a" to "b": ' +
    "Deno requires --allow-read and --allow-write for these paths (EACCES)\n";
  for (const flags of [[], ["--allow-read", "--allow-write=a"]]) {
    const outcome = await runScript(script, flags, { cwd: folder.root });
    assert.deepEqual(outcome, { code: 0, stdout: line.repeat(3), stderr: "" });
  }
  assert.deepEqual(folder.read(), { a: "A" });
});

Deno.test("both folders must be writable", async () => {
  const tree = { locked: { a: "A" }, open: { b: "B" } };
  using folder = sandbox(tree);
  Deno.chmodSync(folder.root, 0o755);
  Deno.chmodSync(folder.at("open"), 0o777);
  Deno.chmodSync(folder.at("locked"), 0o555);
  // Modes do not bind root, so it becomes an ordinary user first.
  const script = `
    if (Deno.uid() === 0) process.seteuid(65534);
    for (const [from, to] of [["locked/a", "open/a"], ["open/b", "locked/b"], ["open/b", "open/c"]]) {
      console.log(rename.sync(from, to)?.code);
    }`;
  const { stdout, stderr } = await runScript(script, ["-A"], { cwd: folder.root });
  Deno.chmodSync(folder.at("locked"), 0o755);
  assert.equal(stdout, "EACCES\nEACCES\nundefined\n", stderr);
  assert.deepEqual(folder.read(), { ...tree, open: { c: "B" } });
});
