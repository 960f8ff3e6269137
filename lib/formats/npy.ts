import { InputError, RunError } from "../errors.ts";
import { bytesOf, type DType, isFloat, itemSize } from "../tensor/dtype.ts";
import { formatShape, type Shape, type Tensor } from "../tensor/tensor.ts";
import { concat, pack, takeArray, utf8, writeAll } from "./bytes.ts";
import type { Format, Scratch, WriteSpec } from "./format.ts";
import { codecOf, rowBytes, rowsWithin, wholeShape } from "./spec.ts";

const CHUNK_BYTES = 1 << 21;
/** numpy leaves room for this many digits of the first axis, so a header never changes length. */
const ROW_DIGITS = 21;
/** The magic word, the version and the header's length. */
const PREFIX_BYTES = 10;
/** The elements start at a multiple of this. */
const ALIGNMENT = 64;

/** The header that `numpy.save` writes. */
export function npyHeader(dtype: DType, shape: Shape): Uint8Array {
  const size = itemSize(dtype);
  const descr = `${size === 1 ? "|" : "<"}${dtype[0]}${size}`;
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${formatShape(shape)}, }`;
  const spare = shape.length > 0 ? ROW_DIGITS - String(shape[0]).length : 0;
  const used = PREFIX_BYTES + text.length + spare + "\n".length;
  const padding = ALIGNMENT - used % ALIGNMENT;
  const length = used + padding - PREFIX_BYTES;
  return concat([
    pack([1, 0x93]),
    utf8("NUMPY"),
    pack([1, 1], [1, 0], [2, length]),
    utf8(`${text.padEnd(length - 1)}\n`),
  ]);
}

/** A tensor's elements, with NaN for a masked float and 0 for any other masked value. */
export function npyBody({ dtype, data, mask }: Tensor, scratch: Scratch): Uint8Array {
  if (!mask?.includes(1)) return bytesOf(data);
  const filled = takeArray(scratch, dtype, data.length);
  const bytes = bytesOf(filled);
  bytes.set(bytesOf(data));
  const zero = itemSize(dtype) === 8 ? 0n : 0;
  const missing = isFloat(dtype) ? NaN : zero;
  for (let i = 0; i < mask.length; i++) if (mask[i]) filled[i] = missing;
  return bytes;
}

export function npyChunkRows(spec: WriteSpec): number {
  return rowsWithin(CHUNK_BYTES, rowBytes(spec));
}

/** An npy header holds the number of rows, and comes first. */
export function refuseEndlessPipe({ format, endless, piped }: WriteSpec): void {
  if (!endless || !piped) return;
  throw new InputError(`${format} starts with its number of rows, so it can't be piped endlessly`, {
    key: ["format"],
    hint: "use format=arrow, csv or jsonl, or end the run with num_batches or until",
  });
}

export const format: Format = {
  check(spec) {
    codecOf(spec, ["none"]);
    refuseEndlessPipe(spec);
    if (spec.fields.length !== 1) {
      throw new InputError(`one npy stream holds one field, not ${spec.fields.length}`, {
        key: ["format"],
        hint: "use format=npz, or a table format",
      });
    }
    const [{ name, dtype, masked }] = spec.fields;
    if (masked && !isFloat(dtype)) {
      throw new InputError(`npy can't mark the masked values of the ${dtype} field "${name}"`, {
        key: ["format"],
        hint: "use npz, which stores the mask beside the field, or a table format, which has nulls",
      });
    }
  },

  chunkRows: npyChunkRows,
  leastRowBytes: rowBytes,

  encoder: () =>
    Promise.resolve(({ rows, tensors }, scratch) => ({
      rows,
      parts: [npyBody(tensors[0], scratch)],
    })),

  async writer(spec, sink) {
    const [{ dtype, shape }] = spec.fields;
    const promised = spec.rows ?? 0;
    const header = (rows: number): Uint8Array => npyHeader(dtype, wholeShape(spec, rows, shape));
    // Workers only encode, and start sooner without it.
    const { Spool } = await import("./sink/spool.ts");
    // A pipe can't be patched, so rows that are yet to be counted wait for their header.
    const spool = spec.rows === null && !sink.patch ? new Spool(sink.spoolFolder) : undefined;
    let written = 0;
    if (!spool) await sink.write(header(promised));
    return {
      async write({ rows, parts }) {
        await writeAll(spool ?? sink, parts);
        written += rows;
      },
      async finish() {
        if (spool) {
          await sink.write(header(written));
          return await spool.drainTo(sink);
        }
        if (written === promised) return;
        if (!sink.patch) throw endedEarly(written, promised);
        await sink.patch(0, header(written));
      },
      dispose: () => spool?.dispose(),
    };
  },
};

/** The error for a header that has gone out with another number of rows than then came. */
export function endedEarly(written: number, promised: number): RunError {
  return new RunError(`the run ended after ${written} rows, but its header promised ${promised}`);
}
