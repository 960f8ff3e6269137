import { concat } from "../../lib/formats/bytes.ts";
import { type FormatName, loadFormat, type Sink, type WriteSpec } from "../../lib/formats/mod.ts";
import { type DType, DTYPES, isFloat } from "../../lib/tensor/dtype.ts";
import { fromValues, sizeOf, sliceRows, type Tensor } from "../../lib/tensor/tensor.ts";

export type Fields = Record<string, Tensor>;
export type Options = Partial<WriteSpec> & {
  chunkRows?: number;
  start?: string;
  freq?: string;
  /** All the rows of each column of `index`. */
  indexTensors?: Tensor[];
};

/** Scratch as awkward as the contract allows: shared, dirty and at an odd address. */
export const scratch = {
  take: (bytes: number) => new Uint8Array(new SharedArrayBuffer(bytes + 1), 1).fill(0xa5),
};

export function specOf(format: FormatName, fields: Fields, options: Options = {}): WriteSpec {
  const { start, freq } = options;
  const calendar = start || freq ? { kind: "range", start, freq } as const : undefined;
  return {
    format,
    index: { calendar, timelines: [], columns: [] },
    fields: Object.entries(fields).map(([name, { dtype, shape, mask }]) => (
      { name, dtype, shape: shape.slice(1), masked: mask !== undefined }
    )),
    rows: Object.values(fields)[0].shape[0],
    timed: true,
    piped: false,
    layout: "long",
    columns: [],
    ...options,
  };
}

/** Writes `fields` to `sink`. The chunks are encoded last to first, as any order must do. */
export async function writeTo(sink: Sink, name: FormatName, fields: Fields, options: Options = {}) {
  const format = await loadFormat(name);
  const spec = specOf(name, fields, options);
  format.check(spec);
  const tensors = Object.values(fields);
  const [total] = tensors[0].shape;
  const size = options.chunkRows ?? format.chunkRows(spec);
  const encode = await format.encoder(spec);
  const chunks = [];
  for (let firstRow = 0; firstRow < total; firstRow += size) {
    const rows = Math.min(size, total - firstRow);
    const slice = (tensor: Tensor) => sliceRows(tensor, firstRow, firstRow + rows);
    const index = options.indexTensors?.map(slice);
    chunks.unshift({ firstRow, rows, tensors: tensors.map(slice), index });
  }
  const writer = await format.writer(spec, sink);
  try {
    for (const each of chunks.map((chunk) => encode(chunk, scratch)).reverse()) {
      await writer.write({ ...each, note: structuredClone(each.note) });
    }
    await writer.finish();
  } finally {
    writer.dispose?.();
  }
}

export async function encoded(name: FormatName, fields: Fields, options: Options = {}) {
  let parts: Uint8Array[] = [];
  const write = (bytes: Uint8Array) => Promise.resolve(void parts.push(new Uint8Array(bytes)));
  const patch = (offset: number, bytes: Uint8Array) => {
    parts = [concat(parts)];
    return Promise.resolve(parts[0].set(bytes, offset));
  };
  await writeTo(options.piped ? { write } : { write, patch }, name, fields, options);
  return concat(parts) as Uint8Array<ArrayBuffer>;
}

export async function text(name: FormatName, fields: Fields, options: Options = {}) {
  return new TextDecoder().decode(await encoded(name, fields, options));
}

/** Small values that every dtype holds exactly. With `masked`, both scattered and in runs. */
export function sample(dtype: DType, shape: number[], masked = false): Tensor {
  const length = sizeOf(shape);
  const low = dtype.startsWith("u") ? 0 : -50;
  const values = Array.from(
    { length },
    (_, i) => dtype === "bool" ? i % 3 : (i * 7 % 101 + low) / (isFloat(dtype) ? 4 : 1),
  );
  const tensor = fromValues(values, dtype, shape);
  if (!masked) return tensor;
  const mask = Uint8Array.from(
    { length },
    (_, i) => Number(i % 200 < 50 ? i % 5 === 1 : i % 200 > 150),
  );
  return { ...tensor, mask };
}

/** A field of each dtype, named after it. */
export function everyDType(shape: number[], masked = false): Fields {
  return Object.fromEntries(DTYPES.map((dtype) => [dtype, sample(dtype, shape, masked)]));
}

/** A seeded stream of 32-bit words. */
export function words(length: number, state = 1) {
  return Uint32Array.from({ length }, () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return state ^= state << 5;
  });
}

export async function inFolder(test: (folder: string) => void | Promise<void>) {
  const folder = Deno.makeTempDirSync();
  try {
    await test(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
