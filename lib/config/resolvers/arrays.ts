import { didYouMean, InputError } from "../../errors.ts";
import { float, numeric } from "../python/arithmetic.ts";
import { ConfigArray, type Value } from "../value.ts";

const TORCH_DTYPES = "bool uint8 uint16 uint32 uint64 int8 int16 int32 int64 float16 bfloat16 " +
  "float32 float64 complex32 complex64 complex128";
const TORCH_ALIASES = new Map([
  ["short", "int16"],
  ["int", "int32"],
  ["long", "int64"],
  ["half", "float16"],
  ["float", "float32"],
  ["double", "float64"],
  ["chalf", "complex32"],
  ["cfloat", "complex64"],
  ["cdouble", "complex128"],
]);

/** The usual name of a torch dtype, such as `float32` for `float`. */
export function torchDtype(name: string): string {
  const dtype = TORCH_ALIASES.get(name) ?? name;
  const known = TORCH_DTYPES.split(" ");
  if (known.includes(dtype)) return dtype;
  throw new InputError(`unknown dtype "${name}"`, {
    hint: didYouMean(name, known) ?? `the dtypes are ${known.join(", ")}`,
  });
}

function mapLeaves(value: Value, change: (leaf: Value) => Value): Value {
  if (value instanceof ConfigArray) return mapLeaves(value.items, change);
  return Array.isArray(value) ? value.map((item) => mapLeaves(item, change)) : change(value);
}

function shapeOf(value: Value): string {
  if (!Array.isArray(value)) return "";
  const shapes = new Set(value.map(shapeOf));
  if (shapes.size > 1) throw new InputError("the rows of an array must have one length");
  return [value.length, ...shapes].join();
}

/** An array of the narrowest of bool, int64 and `floatType` that holds every item. */
export function makeArray(data: Value, floatType: "float32" | "float64"): ConfigArray {
  const types = new Set<string>();
  const items = mapLeaves(data, (leaf) => {
    const number = numeric(leaf);
    if (typeof number === "bigint" && BigInt.asIntN(64, number) !== number) {
      throw new InputError(`${number} does not fit in int64`);
    }
    types.add(typeof leaf);
    return leaf;
  });
  shapeOf(items);
  if (types.has("number") || !types.size) {
    return new ConfigArray(mapLeaves(items, float), floatType);
  }
  return types.has("bigint")
    ? new ConfigArray(mapLeaves(items, numeric), "int64")
    : new ConfigArray(items, "bool");
}
