import { InputError } from "../../errors.ts";
import { type DType, DTYPES, itemSize } from "../../tensor/dtype.ts";
import { formatShape, type Shape, sizeOf } from "../../tensor/tensor.ts";
import { damaged } from "./data_file.ts";
import { type ByteStream, dataView, startsWith } from "./stream.ts";

export const NPY_MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1 << 20;
const MAX_AXES = 64;

const OTHER_KINDS: Readonly<Record<string, string>> = {
  c: "complex",
  f: "long double",
  m: "timedelta",
  M: "datetime",
  S: "bytes",
  U: "string",
  V: "raw bytes",
};

export interface NpyHeader {
  /** Absent where the elements are not numbers that a tensor can hold. */
  readonly dtype?: DType;
  /** The element type in words. */
  readonly type: string;
  readonly bigEndian: boolean;
  readonly fortran: boolean;
  readonly shape: Shape;
  /** Where the elements start. */
  readonly offset: number;
}

function parseShape(text: string): Shape {
  const items = text.split(",").map((item) => item.trim());
  if (items.at(-1) === "") items.pop();
  // Python 2 wrote a long integer with an L.
  const shape = items.map((item) => /^\d+L?$/.test(item) ? parseInt(item) : NaN);
  if (shape.length > MAX_AXES || shape.some(Number.isNaN)) {
    throw damaged(`(${text.slice(0, 80)}) is not a shape`);
  }
  if (!Number.isSafeInteger(sizeOf(shape.filter(Boolean)) * 8)) {
    throw damaged(`the header claims the impossible shape ${formatShape(shape)}`);
  }
  return shape;
}

/** Reads a header of version 1, 2 or 3, and leaves `stream` at the first element. */
export async function readNpyHeader(stream: ByteStream): Promise<NpyHeader> {
  const lead = await stream.exactly(8, "the npy header");
  const version = lead[6];
  if (!startsWith(lead, NPY_MAGIC)) throw damaged("an array doesn't start as npy does");
  if (version < 1 || version > 3) {
    throw new InputError(`npy version ${version}.${lead[7]} is unknown; 1 to 3 can be read`);
  }
  const size = dataView(await stream.exactly(version === 1 ? 2 : 4, "the npy header"));
  const length = version === 1 ? size.getUint16(0, true) : size.getUint32(0, true);
  if (length > MAX_HEADER_BYTES) throw damaged(`the npy header claims to take ${length} bytes`);
  const text = new TextDecoder().decode(await stream.exactly(length, "the npy header"));
  const entry = (key: string, value: string): string => {
    const found = new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text);
    if (!found) throw damaged(`the npy header has no valid "${key}"`);
    return found[1];
  };
  if (/['"]\|O\d*['"]/.test(text)) {
    throw new InputError("it holds pickled Python objects, which are never loaded", {
      hint: "save numeric arrays instead, as numpy.save(..., allow_pickle=False) does",
    });
  }
  const descr = entry("descr", `(\\[|['"][<>|=]?[\\w[\\]]+)`);
  const [, order, kind = "", width] = /^['"]([<>|=]?)(\w)(\d*)/.exec(descr) ?? [];
  const dtype = DTYPES.find((name) => name[0] === kind && itemSize(name) === Number(width));
  return {
    dtype,
    type: dtype ?? OTHER_KINDS[kind] ?? (kind ? descr.slice(1) : "structured"),
    bigEndian: order === ">",
    fortran: entry("fortran_order", "(True|False)") === "True",
    shape: parseShape(entry("shape", "\\(([^)]*)\\)")),
    offset: stream.position,
  };
}
