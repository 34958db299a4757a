import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { builtLibrary, prefixOf, TARGETS } from "../../.ci/pack/targets.ts";
import { thisPlatform } from "../../lib/native/platform.ts";
import { SYMBOLS } from "../../lib/native/symbols.ts";
import { Project } from "./project.ts";

const AARCH64_LIBC = "/usr/aarch64-linux-gnu";

/** Bytes that tell the format and the processor, in hexadecimal. */
const HEADERS: Record<string, RegExp> = {
  "linux-x86_64": /^7f454c46.{28}3e00/,
  "linux-aarch64": /^7f454c46.{28}b700/,
  "darwin-x86_64": /^cffaedfe07000001/,
  "darwin-aarch64": /^cffaedfe0c000001/,
  "windows-x86_64": /^4d5a.*504500006486/,
};

function digestsIn(output: string): Record<string, string> {
  return Object.fromEntries([...output.matchAll(/^(\w+) digest (\w+)$/gm)].map((m) => m.slice(1)));
}

Deno.test("each library is made for its platform, and names every entry point", () => {
  assert.deepEqual(TARGETS.map(({ platform }) => platform), Object.keys(HEADERS));
  for (const target of TARGETS) {
    const bytes = builtLibrary(target);
    assert.match(bytes.subarray(0, 512).toHex(), HEADERS[target.platform]);
    const text = new TextDecoder("latin1").decode(bytes);
    for (const symbol of Object.keys(SYMBOLS)) {
      assert.ok(text.includes(`${symbol}\0`), `${target.platform} lacks ${symbol}`);
    }
  }
});

Deno.test("the AArch64 library passes the C tests, with the same bits as x86-64", async () => {
  assert.equal(thisPlatform(), "linux-x86_64", "Cannot test this way in: it needs x86-64 Linux");
  assert.ok(
    existsSync(`${AARCH64_LIBC}/lib/libc.so.6`),
    `Cannot test this way in: ${AARCH64_LIBC} has no C library (in Debian: libc6-arm64-cross)`,
  );
  using project = new Project();
  const program = (platform: string) => `${prefixOf(platform)}/bin/c_test`;
  const x86 = digestsIn(await project.run(program("linux-x86_64")));
  const arm = await project.run("qemu-aarch64", "-L", AARCH64_LIBC, program("linux-aarch64"));
  assert.match(x86.baseline, /^[0-9a-f]{16}$/);
  assert.deepEqual(digestsIn(arm), { neon: x86.baseline });
  assert.deepEqual(new Set(Object.values(x86)), new Set([x86.baseline]));
});
