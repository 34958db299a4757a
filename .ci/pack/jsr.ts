// The package for JSR, in which each library is the text of a module.

import { createHash } from "node:crypto";
import { extname } from "node:path";
import { PREBUILT, stage, write } from "./stage.ts";
import { builtLibrary, JSR_FOLDER, type Target, TARGETS } from "./targets.ts";

// Not TypeScript, which Deno would keep a second time with a source map.
const modulePath = ({ platform }: Target) => `./libraries/${platform}.js`;

const NOT_IMPORTED = `export function ownLibrary(): never {
  throw new Error('no C library is loaded: import "@stridewise/core/native" first');
}
`;

function moduleText(target: Target): string {
  const bytes = builtLibrary(target);
  const hash = createHash("sha256").update(bytes).digest("hex");
  return `export const fileName = "${hash}${extname(target.file)}";\n` +
    `export const base64 = "${bytes.toBase64()}";\n`;
}

export function stageForJsr(): void {
  // Deno fetches a literal import() with the package, so nothing is downloaded at run time.
  const entries = TARGETS.map((t) => `  "${t.platform}": () => import("${modulePath(t)}"),\n`);
  stage(JSR_FOLDER, {
    "own_library.ts": NOT_IMPORTED,
    "prebuilt/shipped.ts": `import { useEmbedded } from "./embedded.ts";\n\nawait useEmbedded({\n${
      entries.join("")
    }});\n`,
  });
  for (const target of TARGETS) {
    write(JSR_FOLDER, `${PREBUILT}/${modulePath(target)}`, moduleText(target));
  }
}
