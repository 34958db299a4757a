import { thisPlatform } from "../platform.ts";

/** Something for each platform that has a library, by names such as "linux-x86_64". */
export type ByPlatform<T> = Readonly<Record<string, T | undefined>>;

/** This platform's entry. Throws what to do if there is none. */
export function forThisPlatform<T>(entries: ByPlatform<T>): T {
  const entry = entries[thisPlatform() ?? ""];
  if (entry !== undefined) return entry;
  throw new Error(
    `the package has no library for ${thisPlatform()}: make one with \`deno task build\` in a ` +
      "checkout, and pass its path to configure({ library })",
  );
}
