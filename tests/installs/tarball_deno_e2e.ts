import {
  API_PROGRAM,
  assertNative,
  assertTypeScript,
  checkRename,
  checkRunExamples,
  NATIVE_PROGRAM,
} from "./checks.ts";
import { Project } from "./project.ts";

Deno.test("the tarball, in Deno", async (t) => {
  using project = new Project();
  await project.installTarball();
  project.write("api.ts", API_PROGRAM);
  project.write("native.ts", NATIVE_PROGRAM);

  await t.step("has the API and its types with no permissions", async () => {
    assertTypeScript(await project.run("deno", "run", "--check", "api.ts"), /--allow-ffi/);
  });

  await t.step("is native with --allow-ffi alone, with or without ./native", async () => {
    assertNative(await project.run("deno", "run", "--allow-ffi", "api.ts"));
    assertNative(await project.run("deno", "run", "--check", "--allow-ffi", "native.ts"));
  });

  await t.step("says what to do when a bundle leaves the libraries behind", async () => {
    await project.run("deno", "bundle", "--output", "bundle.js", "native.ts");
    assertTypeScript(await project.run("deno", "run", "-A", "bundle.js"), /out of the bundle/);
  });

  await t.step("has both commands", async () => {
    const command = ["deno", "run", "-A"] as const;
    await checkRunExamples(project, [...command, "npm:@stridewise/core/run-examples"], "ts");
    await checkRename(project, [...command, "npm:@stridewise/core/stridewise-rename"]);
  });
});
