/** Arithmetic and comparisons, with numpy's dtypes. */
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { floorDivide, fmod, power } from "../../ops/arithmetic.ts";
import { carried, comparable } from "../../ops/carrier.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { compute } from "../eager.ts";
import { floatType, resultType } from "./types.ts";

type Binary = (a: Sym, b: Sym) => Sym;

export type Arithmetic = "add" | "sub" | "mul" | "truediv" | "floordiv" | "fmod" | "pow";
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

const ARITHMETIC: Readonly<Record<Arithmetic, Binary>> = {
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  mul: (a, b) => a.mul(b),
  truediv: (a, b) => a.div(b),
  floordiv: floorDivide,
  fmod,
  pow: power,
};

/** Only division sees the top bit of a uint64 differently from an int64's. */
const UNSIGNED: Readonly<Partial<Record<Arithmetic, Binary>>> = {
  floordiv: (a, b) => a.quotient(b.maximum(1)).mul(b.minimum(1)),
  fmod: (a, b) => a.fmod(b.maximum(1)),
};

function typeOf(name: Arithmetic, a: DType, b: DType): DType {
  const dtype = resultType(a, b);
  if (name === "truediv") return floatType(dtype);
  if (dtype !== "bool" || name === "add" || name === "mul") return dtype;
  demand(name !== "sub", [], "cannot subtract bools");
  return "int8";
}

export function arithmetic(name: Arithmetic, a: Tensor, b: Tensor): Tensor {
  return compute([name], [a, b], (a, b) => {
    const dtype = typeOf(name, a.dtype, b.dtype);
    const x = a.cast(dtype);
    const y = b.cast(dtype);
    const unsigned = dtype === "uint64" ? UNSIGNED[name] : undefined;
    if (unsigned) return unsigned(x, y);
    return ARITHMETIC[name](carried(x), carried(y)).cast(dtype);
  });
}

export function compare(name: Comparison, a: Tensor, b: Tensor): Tensor {
  const dtype = resultType(a.dtype, b.dtype);
  return compute([name], [a, b], (a, b) => {
    const left = comparable(a.cast(dtype));
    const right = comparable(b.cast(dtype));
    return left[name](right);
  });
}

export function neg(x: Tensor): Tensor {
  demand(x.dtype !== "bool", [], "cannot negate bools");
  return compute(["neg"], [x], (x) => carried(x).neg().cast(x.dtype));
}

export function abs(x: Tensor): Tensor {
  const signed = isFloat(x.dtype) || x.dtype.startsWith("int");
  return compute(["abs"], [x], (x) => signed ? carried(x).abs().cast(x.dtype) : x);
}
