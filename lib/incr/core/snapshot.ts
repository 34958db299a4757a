// The stored form of an accumulator. docs/snapshots.md defines it, for all later releases.

import { describe } from "../../common/describe.ts";
import type { Settings } from "./settings.ts";
import type { Snapshot } from "../types.ts";

const FORMAT = "stridewise-accumulator";
const VERSION = 1;

/** The `parameters` or the `state` of a snapshot, with every number as a number. */
export type Fields = Record<string, number | boolean | number[]>;

/** A snapshot that is whole, but whose fields have not yet been held against its kind. */
export interface Contents {
  kind: string;
  parameters: Fields;
  state: Fields;
}

function encode(value: Fields[string]): unknown {
  if (Array.isArray(value)) return value.map(encode);
  if (Object.is(value, -0)) return "-0";
  return typeof value === "boolean" || Number.isFinite(value) ? value : String(value);
}

function encodeFields<Encoded>(fields: Fields): Encoded {
  const entries = Object.entries(fields).map(([key, value]) => [key, encode(value)]);
  return Object.fromEntries(entries);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** JSON with sorted keys, since databases and other languages reorder them. */
function canonicalText(value: unknown): string {
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.keys(value).sort().map((key) => `"${key}":${canonicalText(value[key])}`);
  return `{${members.join(",")}}`;
}

/** The 32-bit FNV-1a hash, which no change of a single character escapes. */
function checksumOf(body: object): string {
  const text = canonicalText(body);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

export function writeSnapshot({ kind, ...parameters }: Settings, state: Fields): Snapshot {
  const body: Omit<Snapshot, "checksum"> = {
    format: FORMAT,
    version: VERSION,
    kind,
    parameters: encodeFields(parameters),
    state: encodeFields(state),
  };
  return { ...body, checksum: checksumOf(body) };
}

export function damaged(action: string, cause: string): TypeError {
  return new TypeError(`Cannot ${action}: the snapshot is damaged: ${cause}`);
}

function decodeFields(action: string, name: string, fields: unknown): Fields {
  if (!isRecord(fields)) throw damaged(action, `${name} is ${describe(fields)}, not an object`);
  const decodeNumber = (key: string, value: unknown): number => {
    const spelled = ["NaN", "Infinity", "-Infinity", "-0"].includes(value as string);
    if (spelled || (Number.isFinite(value) && !Object.is(value, -0))) return Number(value);
    throw damaged(action, `${name}.${key} holds ${describe(value)}, which is no stored number`);
  };
  const decode = (key: string, value: unknown): Fields[string] => {
    if (Array.isArray(value)) return Array.from(value, (element) => decodeNumber(key, element));
    return typeof value === "boolean" ? value : decodeNumber(key, value);
  };
  return Object.fromEntries(Object.keys(fields).map((key) => [key, decode(key, fields[key])]));
}

/** Throws unless `fields` has the keys of `model`, and no others, with values of the same types. */
export function checkFields(action: string, prefix: string, fields: object, model: object): void {
  const found = new Map(Object.entries(fields));
  for (const [key, expected] of Object.entries(model)) {
    const value = found.get(key);
    if (value === undefined) throw damaged(action, `${prefix}${key} is missing`);
    if (typeof value !== typeof expected) {
      throw damaged(action, `${prefix}${key} cannot be ${describe(value)}`);
    }
    found.delete(key);
  }
  for (const key of found.keys()) {
    throw damaged(action, `it has the unknown field ${describe(prefix + key)}`);
  }
}

/** Checks the envelope and the checksum, and decodes the numbers. */
export function readSnapshot(action: string, snapshot: unknown): Contents {
  if (!isRecord(snapshot)) {
    const hint = typeof snapshot === "string" ? "; pass JSON text through JSON.parse first" : "";
    throw new TypeError(`Cannot ${action}: ${describe(snapshot)} is not a snapshot${hint}`);
  }
  if (snapshot.format !== FORMAT) {
    const format = describe(snapshot.format);
    throw new TypeError(`Cannot ${action}: a snapshot has the format "${FORMAT}", not ${format}`);
  }
  if (typeof snapshot.version === "number" && snapshot.version !== VERSION) {
    const advice = snapshot.version > VERSION ? "; it needs a newer release of Stridewise" : "";
    throw new RangeError(
      `Cannot ${action}: the snapshot has the unknown version ${snapshot.version}${advice}`,
    );
  }
  const envelope = { format: "", version: 0, kind: "", parameters: {}, state: {}, checksum: "" };
  checkFields(action, "", snapshot, envelope);
  const { checksum, ...body } = snapshot;
  const parameters = decodeFields(action, "parameters", body.parameters);
  const state = decodeFields(action, "state", body.state);
  if (checksum !== checksumOf(body)) {
    throw damaged(action, "its checksum does not match, so it was edited or cut short");
  }
  return { kind: body.kind as string, parameters, state };
}
