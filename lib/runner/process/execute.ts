// One process: feeds it a module, gathers its output and records, and holds it to its limits.

import type { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import process from "node:process";
import { Channel } from "./channel.ts";
import type { ChildRecord } from "./child/records.ts";
import { endProcessTree, TAG_VARIABLE } from "./process_tree.ts";
import type { Resources } from "./resources.ts";

export interface Job {
  args: string[];
  input: string;
  /** Where the process starts. A module on standard input resolves its imports from there. */
  folder: string;
  cwd: string;
  /** Random text that marks the process's records. */
  marker: string;
  timeout: number;
  maxBuffer: number;
  /** Whether it marks some of its output, on both streams, to be left out. */
  hushes: boolean;
  /** Whether it is able to start processes, which must then be looked for. */
  maySpawn: boolean;
}

export interface Chunk {
  stream: "stdout" | "stderr";
  bytes: Buffer;
}

export interface Execution {
  output: Chunk[];
  records: ChildRecord[];
  /** The exit code, or the signal that ended it. */
  status: number | string;
  /** Why its word cannot be taken, whatever its status. */
  cutShort?: "timeout" | "stdout" | "stderr" | "damaged" | Error;
}

// A longer delay overflows the timer, which then fires at once.
const MAX_DELAY_MS = 2 ** 31 - 1;
// How long the pipes may stay open after the exit, held by a process that could not be found.
const PIPE_GRACE_MS = 2000;

export function execute(job: Job, resources: Resources): Promise<Execution> {
  const execution: Execution = { output: [], records: [], status: 0 };
  const tag = crypto.randomUUID();
  const child = spawn(process.execPath, job.args, {
    cwd: job.folder,
    env: {
      ...resources.environment,
      PWD: job.cwd,
      // Tags add up, so that an outer runner finds the blocks of an inner one.
      [TAG_VARIABLE]: `${resources.environment[TAG_VARIABLE] ?? ""}${tag}`,
    },
    // A process group costs a fork, which takes a third as long as a small block.
    detached: job.maySpawn && process.platform !== "win32",
    windowsHide: true,
  });

  let exited = false;
  const stop = () =>
    job.maySpawn && child.pid ? endProcessTree(child.pid, tag, exited) : child.kill("SIGKILL");
  function cut(reason: Execution["cutShort"]): void {
    if (execution.cutShort) return;
    execution.cutShort = reason;
    stop();
  }

  const sizes = { stdout: 0, stderr: 0 };
  const hushed = { stdout: false, stderr: false };
  function keep(stream: Chunk["stream"], bytes: Buffer): void {
    if (hushed[stream]) return;
    const room = job.maxBuffer - sizes[stream];
    if (room > 0) execution.output.push({ stream, bytes: bytes.subarray(0, room) });
    sizes[stream] += bytes.length;
    if (bytes.length > room) cut(stream);
  }

  // After an uncaught error the engine prints it, with the generated source. The report says it
  // better, so that text is kept only if the process turns out to go on.
  let doubtful: Buffer[] | undefined;
  let doubtfulSize = 0;
  function onErrorOutput(bytes: Buffer): void {
    if (!doubtful) return keep("stderr", bytes);
    doubtfulSize += bytes.length;
    if (doubtfulSize <= job.maxBuffer + job.input.length * 2 + 2 ** 20) doubtful.push(bytes);
    else cut("stderr");
  }
  const channel = new Channel(job.marker, onErrorOutput, (record) => {
    execution.records.push(record);
    if (record.type === "hush") hushed.stderr = record.on;
    if (record.type === "uncaught") doubtful ??= [];
    if (record.type !== "recovered") return;
    for (const bytes of doubtful ?? []) keep("stderr", bytes);
    [doubtful, doubtfulSize] = [undefined, 0];
  });

  const stdout = new Channel(job.marker, (bytes) => keep("stdout", bytes), (record) => {
    if (record.type === "hush") hushed.stdout = record.on;
  });

  return new Promise((resolve) => {
    let timer = job.timeout > 0
      ? setTimeout(cut, Math.min(job.timeout, MAX_DELAY_MS), "timeout")
      : undefined;
    function finish(): void {
      clearTimeout(timer);
      if (!resources.stoppers.delete(stop)) return;
      child.stdout?.destroy();
      child.stderr?.destroy();
      channel.end();
      stdout.end();
      if (channel.damaged) execution.cutShort ??= "damaged";
      resolve(execution);
    }
    resources.stoppers.add(stop);
    child.on("error", (error) => {
      execution.cutShort = error;
      finish();
    });
    child.on("exit", (code, signal) => {
      execution.status = code ?? signal!;
      exited = true;
      clearTimeout(timer);
      if (job.maySpawn) stop();
      // A busy runner may get to the timer before the last output, so it reads once more.
      timer = setTimeout(() => timer = setTimeout(finish, 100), PIPE_GRACE_MS);
    });
    child.on("close", finish);
    child.stdout?.on("data", (bytes) => job.hushes ? stdout.push(bytes) : keep("stdout", bytes));
    child.stderr?.on("data", (bytes) => channel.push(bytes));
    // A process that ends before it has read its input is judged by its status.
    child.stdin?.on("error", () => {}).end(job.input);
  });
}
