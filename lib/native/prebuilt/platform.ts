/** Something for each platform that has a library, by names such as "linux-x86_64". */
export type ByPlatform<T> = Readonly<Record<string, T | undefined>>;

export function thisPlatform(): string | undefined {
  return typeof Deno === "undefined" ? undefined : `${Deno.build.os}-${Deno.build.arch}`;
}

export function unknownPlatform(): Error {
  return new Error(
    `the package has no library for ${thisPlatform()}: make one with \`deno task build\` in a ` +
      "checkout, and pass its path to configure({ library })",
  );
}
