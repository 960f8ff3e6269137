/** ONNX's elementwise operators, as vector instructions. */
import type { Node } from "../../graph/node.ts";
import type { FloatType } from "../../ops/elementary.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import { EXPANDED, expansionOf } from "./expansions.ts";
import type { Assembler, Lanes } from "./lanes.ts";
import { ARITHMETIC, BITS, CONVERT, LOGIC, QUICK, V128 } from "../../random/wasm/opcodes.ts";

export interface Operator {
  readonly op: string;
  /** The dtype of the last operand, and that of the result. */
  readonly from: DType;
  readonly dtype: DType;
  /** Whether the operands are known to need no care for NaN or for the ends of the dtype's range. */
  readonly tame: boolean;
}

/** The bits of a float's fraction, the bias of its exponent, and the bits of √½. */
const LAYOUTS = {
  float32: { fraction: 23, bias: 127, rootHalf: 0x3f3504f3n, integer: "int32" },
  float64: { fraction: 52, bias: 1023, rootHalf: 0x3fe6a09e667f3bcdn, integer: "int64" },
} as const;

function column(dtype: DType): number {
  if (dtype === "float32") return 0;
  return dtype === "float64" ? 1 : 2;
}

/** Whether `apply` can write `op` for operands of `dtype`. */
export function hasOperator(op: string, dtype: DType): boolean {
  if (op === "Cast" || op === "Where" || op in LOGIC) return true;
  if (op === "Reciprocal" || EXPANDED.has(op)) return isFloat(dtype);
  if (op === "Div") return dtype !== "bool";
  return dtype !== "bool" && ARITHMETIC[op]?.[column(dtype)] !== undefined;
}

/** The operators of `FloatParts`, by integer arithmetic on a float's bits. */
function floatPart(out: Assembler, op: string, dtype: FloatType, x: Lanes): Lanes {
  const { fraction, bias, rootHalf, integer } = LAYOUTS[dtype];
  const { add, left, right } = BITS[dtype];
  const bits = (value: bigint): Lanes => out.literal(value, dtype, integer);
  // A small whole number that is added to `unit` stands in the lowest bits of the sum.
  const unit = 2 ** fraction;
  const biasedUnit = (): Lanes => out.literal(unit + bias, dtype);
  if (op === "TwoTo") {
    const biased = out.each(ARITHMETIC.Add[column(dtype)]!, x, biasedUnit());
    return out.shifted(left, biased, fraction);
  }
  // This carries into the exponent where the mantissa is √2 or more.
  const moved = out.each(add, x, bits(BigInt(bias) * BigInt(unit) - rootHalf));
  if (op === "Mantissa") {
    return out.each(add, out.each(V128.and, moved, bits(BigInt(unit - 1))), bits(rootHalf));
  }
  const biased = out.each(V128.or, out.shifted(right, moved, fraction), out.literal(unit, dtype));
  return out.each(ARITHMETIC.Sub[column(dtype)]!, biased, biasedUnit());
}

/** Bools, with lanes as wide as those of `dtype`. */
function maskFor(out: Assembler, test: Lanes, dtype: DType): Lanes {
  return dtype === "float64" ? out.widened(CONVERT.int32ToInt64, test) : test;
}

function cast(out: Assembler, from: DType, to: DType, x: Lanes): Lanes {
  const held = (dtype: DType): DType => isFloat(dtype) ? dtype : "int32";
  if (from === "bool") return out.each(V128.and, maskFor(out, x, to), out.literal(1, held(to)));
  if (to === "bool") {
    const equal = { op: "Equal", from, dtype: to, tame: false };
    return out.each(V128.not, apply(out, equal, [x, out.literal(0, held(from))]));
  }
  if (held(from) === held(to)) return x;
  if (to === "float64") {
    return out.widened(from === "float32" ? CONVERT.float32ToFloat64 : CONVERT.int32ToFloat64, x);
  }
  if (from === "float64") {
    const opcode = to === "float32" ? CONVERT.float64ToFloat32 : CONVERT.float64ToInt32;
    return out.narrowed(out.each(opcode, x), [0, 1, 4, 5]);
  }
  return out.each(to === "float32" ? CONVERT.int32ToFloat32 : CONVERT.float32ToInt32, x);
}

/** There is no division of integers, but that of float64 is close enough to truncate as it would. */
function quotient(out: Assembler, x: Lanes, y: Lanes): Lanes {
  const [a, b] = [x, y].map((lanes) => cast(out, "int32", "float64", lanes));
  return cast(out, "float64", "int32", out.each(ARITHMETIC.Div[column("float64")]!, a, b));
}

function expanded(out: Assembler, { op, dtype, tame }: Operator, x: Lanes): Lanes {
  const nodes = expansionOf(op, dtype, tame);
  const values = new Map<Node, Lanes>();
  const valueOf = ({ op, inputs, dtype, value }: Node): Lanes => {
    if (op === "Input") return x;
    if (value) return out.literal(value.data[0], dtype);
    // An expansion takes minima and maxima only with constants.
    const operator = { op, from: inputs.at(-1)!.dtype, dtype, tame: true };
    return apply(out, operator, inputs.map((input) => values.get(input)!));
  };
  for (const node of nodes) values.set(node, valueOf(node));
  return values.get(nodes.at(-1)!)!;
}

/** Writes `operator` on `operands`, and gives its result. */
export function apply(out: Assembler, operator: Operator, operands: readonly Lanes[]): Lanes {
  const { op, from, dtype, tame } = operator;
  const [x, y, z] = operands;
  if (EXPANDED.has(op)) return expanded(out, operator, x);
  if (op === "Div" && !isFloat(dtype)) return quotient(out, x, y);
  if (op in LOGIC) return out.each(LOGIC[op], x, y);
  switch (op) {
    case "Cast":
      return cast(out, from, dtype, x);
    case "Where":
      return out.each(V128.select, y, z, maskFor(out, x, dtype));
    case "GatherElements":
      return out.lookUp(x, y);
    case "Reciprocal":
      return apply(out, { ...operator, op: "Div" }, [out.literal(1, dtype), x]);
    case "Mantissa":
    case "Exponent":
    case "TwoTo":
      return floatPart(out, op, dtype as FloatType, x);
  }
  const opcodes = tame && op in QUICK ? QUICK[op] : ARITHMETIC[op];
  const result = out.each(opcodes[column(from)]!, x, y);
  return from === "float64" && dtype === "bool" ? out.narrowed(result, [0, 2, 4, 6]) : result;
}
