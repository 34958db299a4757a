// Builds and runs tests/c/, which uses the public headers on arrays that touch guard pages.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { ISAS } from "../support/backends.ts";
import { checkQuotas } from "./quotas.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

async function output(command: string, ...args: string[]): Promise<string> {
  const { success, signal, stdout, stderr } = await new Deno.Command(command, { args, cwd: ROOT })
    .output();
  const text = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  assert.ok(success, `${command} failed with signal ${signal}:\n${text}`);
  return text;
}

for (const sanitize of [false, true]) {
  Deno.test({
    name: `the C test program passes${sanitize ? " under the undefined-behaviour sanitizer" : ""}`,
    // Its guard pages come from mmap.
    ignore: Deno.build.os === "windows",
    async fn(t) {
      const prefix = `zig-out/${sanitize ? "sanitized" : "tested"}`;
      const options = ["c-test", "--prefix", prefix, `-Dsanitize=${sanitize}`];
      await output(Deno.execPath(), "task", "build", ...options);
      const report = await output(`${ROOT}${prefix}/bin/c_test`);
      const digests = [...report.matchAll(/^(\w+) digest (\w+)$/gm)];
      assert.deepEqual(digests.map(([, isa]) => isa), ISAS);
      assert.equal(new Set(digests.map(([, , digest]) => digest)).size, 1, report);
      assert.match(report, /^[1-9]\d+ checks, 0 wrong$/m);
      await t.step({
        name: "the CPU quota is the tightest of the process's groups",
        ignore: Deno.build.os !== "linux",
        fn: () => checkQuotas(`${ROOT}${prefix}/bin/print_quota`),
      });
    },
  });
}
