// Serves dist/jsr/ on the loopback address, under the paths that Deno asks JSR for.

import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { JSR_FOLDER } from "../../.ci/pack/targets.ts";

function responses(): Map<string, BodyInit> {
  const { name, version, exports } = JSON.parse(Deno.readTextFileSync(`${JSR_FOLDER}/deno.json`));
  const bodies = new Map<string, BodyInit>();
  const manifest: Record<string, { size: number; checksum: string }> = {};
  for (const file of readdirSync(JSR_FOLDER, { recursive: true, encoding: "utf8" })) {
    if (!statSync(join(JSR_FOLDER, file)).isFile()) continue;
    const bytes = Deno.readFileSync(join(JSR_FOLDER, file));
    const checksum = `sha256-${createHash("sha256").update(bytes).digest("hex")}`;
    manifest[`/${file}`] = { size: bytes.length, checksum };
    bodies.set(`/${name}/${version}/${file}`, bytes);
  }
  bodies.set(`/${name}/meta.json`, JSON.stringify({ versions: { [version]: {} } }));
  return bodies.set(`/${name}/${version}_meta.json`, JSON.stringify({ manifest, exports }));
}

export function serveRegistry(): Deno.HttpServer<Deno.NetAddr> {
  const bodies = responses();
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const body = bodies.get(new URL(request.url).pathname);
    return new Response(body, { status: body === undefined ? 404 : 200 });
  });
}
