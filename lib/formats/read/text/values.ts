/** The type and value of a cell's text. */
import type { DType } from "../../../tensor/dtype.ts";
import type { Shape } from "../../../tensor/tensor.ts";
import type { Cell } from "./json.ts";

/** The kinds of value, as bits, so that a column's kinds are their union. */
export const NULL = 1;
const BOOL = 2;
const INTEGER = 4;
const NEGATIVE = 8;
const UNSIGNED = 16;
const FLOAT = 32;
const TEXT = 64;

const NOT_FINITE = /^"?[-+]?(nan|inf|infinity)"?$/i;
const DECIMAL = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

function isInteger(token: string): boolean {
  let i = token[0] === "-" && token.length > 1 ? 1 : 0;
  for (; i < token.length; i++) {
    const code = token.charCodeAt(i);
    if (code < 48 || code > 57) break;
  }
  return i === token.length && token !== "-0";
}

export function kindOf(token: string): number {
  if (!token) return NULL;
  if (isInteger(token)) {
    if (token.length < 19) return token[0] === "-" ? NEGATIVE : INTEGER;
    const value = token.length < 22 ? BigInt(token) : Infinity;
    if (value < -(2 ** 63) || value >= 2 ** 64) return FLOAT;
    if (value < 0) return NEGATIVE;
    return value >= 2 ** 63 ? UNSIGNED : INTEGER;
  }
  if (DECIMAL.test(token) || NOT_FINITE.test(token)) return FLOAT;
  return /^(true|false)$/i.test(token) ? BOOL : TEXT;
}

/** The dtypes that text is read as, narrowest first, with the kinds that each can hold. */
const HOLDS: ReadonlyMap<DType, number> = new Map([
  ["bool", NULL | BOOL],
  ["int64", NULL | INTEGER | NEGATIVE],
  ["uint64", NULL | INTEGER | UNSIGNED],
  ["float64", NULL | INTEGER | NEGATIVE | UNSIGNED | FLOAT],
]);

export function holds(dtype: DType, kinds: number): boolean {
  return !(kinds & ~HOLDS.get(dtype)!);
}

export function dtypeFor(kinds: number): DType | undefined {
  return kinds & ~NULL ? [...HOLDS.keys()].find((dtype) => holds(dtype, kinds)) : "float64";
}

export function valueOf(token: string, dtype: DType): number | bigint {
  if (dtype === "bool") return Number(token.length === "true".length);
  if (dtype !== "float64") return BigInt(token);
  const value = Number(token);
  if (!Number.isNaN(value) || !/inf/i.test(token)) return value;
  return token.includes("-") ? -Infinity : Infinity;
}

/** The shape that a cell has if its lists are of equal length. */
export function shapeOf(cell: Cell | undefined): Shape {
  return typeof cell === "object" ? [cell.length, ...shapeOf(cell[0])] : [];
}

/** Visits the elements of `cell` and says whether it has `shape`. A null list is all nulls. */
export function eachToken(
  cell: Cell,
  shape: Shape,
  visit: (token: string) => void,
  axis = 0,
): boolean {
  if (axis === shape.length) {
    if (typeof cell === "string") visit(cell);
    return typeof cell === "string";
  }
  if (cell !== "" && (typeof cell === "string" || cell.length !== shape[axis])) return false;
  for (let i = 0; i < shape[axis]; i++) {
    if (!eachToken(cell && cell[i], shape, visit, axis + 1)) return false;
  }
  return true;
}
