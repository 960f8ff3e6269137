import { Buffer } from "node:buffer";
import { InputError } from "../../errors.ts";
import { allocate, type Data, type DType, itemSize } from "../../tensor/dtype.ts";
import { cutTensors, sideBySide } from "../../tensor/rows.ts";
import { formatShape, type Shape, sizeOf, type Tensor } from "../../tensor/tensor.ts";
import { rowsWithin } from "../spec.ts";
import { batchRows, type Contents, damaged, PIECE_BYTES } from "./data_file.ts";
import { type Skipped, type StoredArray, truncated } from "./data_file.ts";
import type { Input, Region } from "./input.ts";
import { type NpyHeader, readNpyHeader } from "./npy_header.ts";
import type { ByteStream } from "./stream.ts";
import { elementsOf, mover } from "./words.ts";

const PIECE_VALUES = 1 << 17;
/** A pass over a Fortran array touches the whole file, so it takes many rows. */
const TRANSPOSE_BYTES = 1 << 25;

type NumericHeader = NpyHeader & { readonly dtype: DType };

/** The bytes of one npy array, header included. */
export interface NpySource {
  /** How many there are, where that is known or claimed. */
  readonly size?: number;
  stream(): ByteStream;
  seekable(): Promise<Region>;
}

/** Turns stored elements into native ones, in place. */
function decode({ dtype, bigEndian }: NumericHeader, bytes: Uint8Array): Data {
  const size = itemSize(dtype);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bigEndian && size === 2) buffer.swap16();
  if (bigEndian && size === 4) buffer.swap32();
  if (bigEndian && size === 8) buffer.swap64();
  // numpy takes any byte but 0 as true.
  if (dtype === "bool") {
    for (let i = 0; i < bytes.length; i++) if (bytes[i] > 1) bytes[i] = 1;
  }
  return elementsOf(dtype, bytes, bytes.length / size);
}

/** The stored elements as `rows` rows of `shape`, `count` rows at a time. */
async function* inOrder(
  source: NpySource,
  header: NumericHeader,
  [rows, ...shape]: Shape,
  count: number,
): AsyncGenerator<Tensor> {
  const stream = source.stream();
  const { dtype } = header;
  const what = `an array of shape ${formatShape(header.shape)}`;
  await stream.exactly(header.offset, what);
  for (let row = 0; row < rows; row += count) {
    const part = [Math.min(count, rows - row), ...shape];
    const bytes = await stream.exactly(sizeOf(part) * itemSize(dtype), what);
    yield { dtype, shape: part, data: decode(header, bytes) };
  }
  // Reading to the end also checks a zip entry's checksum.
  if ((await stream.upTo(1)).length) throw damaged(`more bytes follow ${what}`);
}

/** Where the element that Fortran order stores at `index` lies in a row of `shape`. */
function rowMajor(index: number, shape: Shape): number {
  let position = 0;
  for (const length of shape) {
    position = position * length + index % length;
    index = Math.floor(index / length);
  }
  return position;
}

/** The rows of a Fortran array, in which each element of a row lies in a column of its own. */
async function* transposed(source: NpySource, header: NumericHeader): AsyncGenerator<Tensor> {
  const { dtype, shape: [rows, ...shape] } = header;
  const size = itemSize(dtype);
  const width = sizeOf(shape);
  const file = await source.seekable();
  const body = file.slice(header.offset, rows * width * size);
  const step = rowsWithin(TRANSPOSE_BYTES, width * size);
  // Short columns are read many at a time, with the rows between that are not yet wanted.
  const together = rows * size > 1 << 15 ? 1 : rowsWithin(PIECE_BYTES, rows * size);
  for (let first = 0; first < rows; first += step) {
    const count = Math.min(step, rows - first);
    const data = allocate(dtype, count * width);
    for (let column = 0; column < width; column += together) {
      const columns = Math.min(together, width - column);
      const bytes = body.read(
        (column * rows + first) * size,
        ((columns - 1) * rows + count) * size,
      );
      const move = mover(decode(header, bytes), data);
      for (let i = 0; i < columns; i++) {
        const at = rowMajor(column + i, shape);
        for (let row = 0; row < count; row++) move(i * rows + row, row * width + at);
      }
    }
    yield { dtype, shape: [count, ...shape], data };
  }
}

export function storedArray(name: string, header: NumericHeader, source: NpySource): StoredArray {
  const { dtype, shape } = header;
  const [rows = 1, ...rowShape] = shape;
  const needed = sizeOf(shape) * itemSize(dtype);
  const held = (source.size ?? NaN) - header.offset;
  if (source.size !== undefined && held !== needed) {
    const refusal = held < needed ? truncated : damaged;
    throw refusal(
      `"${name}" claims the ${dtype} shape ${formatShape(shape)}, which takes ${needed} bytes, ` +
        `but has ${held}`,
    );
  }
  return {
    field: { name, dtype, shape: rowShape, masked: false },
    shape,
    values: () => inOrder(source, header, [sizeOf(shape)], PIECE_VALUES),
    rows: (count) =>
      header.fortran && shape.length > 1 && needed
        ? cutTensors(transposed(source, header), count)
        : inOrder(source, header, [rows, ...rowShape], count),
  };
}

export function contentsOf(arrays: readonly StoredArray[], skipped: readonly Skipped[]): Contents {
  const fields = arrays.map(({ field }) => field);
  const lengths = arrays.map(({ shape }) => shape[0] ?? 1);
  const even = lengths.every((length) => length === lengths[0]);
  return {
    fields,
    rows: even ? lengths[0] ?? 0 : null,
    skipped,
    arrays,
    batches(): AsyncIterable<Tensor[]> {
      if (!even) {
        const shapes = arrays.map(({ field, shape }) => `${field.name} ${formatShape(shape)}`);
        throw new InputError(`its arrays differ in their number of rows: ${shapes.join(", ")}`);
      }
      const empty = fields.every(({ shape }) => !sizeOf(shape));
      const count = empty ? lengths[0] : batchRows(fields);
      return sideBySide(arrays.map((array) => array.rows(count)));
    },
  };
}

export async function read(input: Input): Promise<Contents> {
  const header = await readNpyHeader(input.preview());
  const { dtype } = header;
  if (!dtype) throw new InputError(`it holds ${header.type} values, not booleans or real numbers`);
  const source: NpySource = {
    size: input.region?.size,
    stream: () => input.stream(),
    seekable: () => input.seekable(),
  };
  return contentsOf([storedArray("data", { ...header, dtype }, source)], []);
}
