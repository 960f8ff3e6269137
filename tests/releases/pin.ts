/** What a release's pin holds, and how it is read off files in the same way then and now. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromBinary } from "@bufbuild/protobuf";
import { ModelProtoSchema, type ValueInfoProto } from "onnx-buf";
import type * as datagen from "../../mod.ts";

export const FIXTURES = join(import.meta.dirname!, "fixtures");

/** Each release's name, and the folder of its pin. */
export function releases() {
  return readdirSync(FIXTURES).map((name) => ({ name, folder: join(FIXTURES, name) }));
}

export function readJson<T>(...path: string[]): T {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

export interface Field {
  dtype: string;
  shape: readonly number[];
  /** As text, which holds NaN and 64-bit integers; null is a missing value. */
  values: (string | null)[];
}

export type Fields = Record<string, Field>;

/** What the release read from one of its data files. */
export interface Reading {
  fields: Fields;
  /** What `inspect --json` printed. */
  report: { format: string; rows: number | null; fields: { name: string }[] };
}

/** The fields that `datagen.Load` gives. */
export async function load({ generate }: typeof datagen, path: string): Promise<Fields> {
  const tensors = await generate({ _target_: "datagen.Load", path });
  const fields = Object.entries(tensors).map(([name, { dtype, shape, data, mask }]) => {
    const values = Array.from(data as ArrayLike<unknown>, (x, i) => mask?.[i] ? null : String(x));
    return [name, { dtype, shape, values }];
  });
  return Object.fromEntries(fields);
}

function portOf({ name, type }: ValueInfoProto) {
  if (type?.value.case !== "tensorType") throw new Error(`${name} is not a tensor`);
  const { elemType, shape } = type.value.value;
  return { name, type: elemType, shape: shape?.dim.map(({ value }) => Number(value.value)) };
}

/** All that the user of an exported model depends on, but for its values. */
export function interfaceOf(model: Uint8Array) {
  const { graph, metadataProps } = fromBinary(ModelProtoSchema, model);
  return {
    inputs: graph!.input.map(portOf),
    outputs: graph!.output.map(portOf),
    metadata: Object.fromEntries(metadataProps.map(({ key, value }) => [key, value])),
  };
}

/** What the users of restored records can ask of them. */
export function contentsOf(manager: datagen.RecordManager) {
  return [...manager.getRecords()].map(([key, record]) => ({
    key,
    record: String(record),
    elements: Deno.inspect(record.getMostRecent()),
    best: record.isComparable() && !record.isEmpty() ? Deno.inspect(record.getBestValue()) : null,
  }));
}
