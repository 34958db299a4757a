// What importing ./native adds. Nothing, where the library is a file that is found unaided; in the
// package for JSR, `deno task pack` replaces this file with a call of useEmbedded.

export {};
