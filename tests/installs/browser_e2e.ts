import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { JSR_FOLDER } from "../../.ci/pack/targets.ts";
import { assertTypeScript, NATIVE_PROGRAM } from "./checks.ts";
import { Project } from "./project.ts";

const NANMEAN_PROGRAM = `import { nanmean } from "@stridewise/core";
console.log(nanmean(Float64Array.from({ length: 1001 }, (_, i) => i < 1000 ? i + 1 : NaN)));
`;

const CHROMIUM_FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium does not start as root without it.
  ...(Deno.uid() === 0 ? ["--no-sandbox"] : []),
];

async function bundle(project: Project, program: string): Promise<string> {
  project.write("entry.js", program);
  return await project.run("deno", "bundle", "--minify", "--platform", "browser", "entry.js");
}

/** What a script logs in headless Chromium, or its uncaught error. */
async function logOf(project: Project, script: string): Promise<string> {
  project.write(
    "page.html",
    `<script>console.log = onerror = (text) => { document.title = text; };</script>
     <script type="module">${script}</script>`,
  );
  const profile = `--user-data-dir=${project.at("profile")}`;
  const page = pathToFileURL(project.at("page.html")).href;
  const dom = await project.run("chromium", ...CHROMIUM_FLAGS, profile, "--dump-dom", page);
  return /<title>(.*)<\/title>/s.exec(dom)?.[1] ?? "";
}

const SOURCES = {
  "the tarball": (project: Project) => project.installTarball(),
  "the staged package": (project: Project) => project.run("deno", "link", JSR_FOLDER),
};

for (const [source, install] of Object.entries(SOURCES)) {
  Deno.test(`a browser bundle from ${source}`, async (t) => {
    using project = new Project();
    await install(project);

    await t.step("of nanmean alone is under 10 kB, and runs in Chromium", async () => {
      const script = await bundle(project, NANMEAN_PROGRAM);
      const size = new TextEncoder().encode(script).length;
      assert.ok(size < 10_000, `the bundle has ${size} bytes`);
      assert.equal(await logOf(project, script), "500.5");
    });

    await t.step("of every family runs too, and ./native does no harm", async () => {
      const log = await logOf(project, await bundle(project, NATIVE_PROGRAM));
      assertTypeScript(log, /needs Deno's FFI/);
    });
  });
}
