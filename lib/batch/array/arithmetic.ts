import { demand } from "../../errors.ts";
import type { Scalar, Tensor } from "../../tensor/tensor.ts";
import {
  abs,
  type Arithmetic,
  arithmetic,
  compare,
  type Comparison,
  neg,
} from "../numpy/elementwise.ts";
import { kindOf, resultType, scalarBeside, store } from "../numpy/types.ts";
import { checkedOptions } from "../options.ts";
import { ArrayBase, type ArrayLike } from "./base.ts";

export interface AlphaOptions {
  /** What `other` is multiplied by first. */
  readonly alpha?: number | bigint;
}

export function isScalar(value: unknown): value is Scalar {
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}

/**
 * The elementwise methods of a `BatchedArray`. Operands broadcast. A method that ends in `_` writes
 * into the batch's own memory, so its result must have the batch's shape and kind of dtype.
 */
export abstract class ArrayArithmetic extends ArrayBase {
  add(other: ArrayLike, options?: AlphaOptions): this {
    return this.wrap(this.#apply("add", other, options));
  }
  add_(other: ArrayLike, options?: AlphaOptions): void {
    this.#store(this.#apply("add", other, options));
  }
  sub(other: ArrayLike, options?: AlphaOptions): this {
    return this.wrap(this.#apply("sub", other, options));
  }
  sub_(other: ArrayLike, options?: AlphaOptions): void {
    this.#store(this.#apply("sub", other, options));
  }
  mul(other: ArrayLike): this {
    return this.wrap(this.#apply("mul", other));
  }
  mul_(other: ArrayLike): void {
    this.#store(this.#apply("mul", other));
  }
  /** Integers give float64. */
  truediv(divisor: ArrayLike): this {
    return this.wrap(this.#apply("truediv", divisor));
  }
  truediv_(divisor: ArrayLike): void {
    this.#store(this.#apply("truediv", divisor));
  }
  /** Rounds down. An integer divided by 0 gives 0. */
  floordiv(divisor: ArrayLike): this {
    return this.wrap(this.#apply("floordiv", divisor));
  }
  floordiv_(divisor: ArrayLike): void {
    this.#store(this.#apply("floordiv", divisor));
  }
  /** The remainder with the sign of the dividend. */
  fmod(divisor: ArrayLike): this {
    return this.wrap(this.#apply("fmod", divisor));
  }
  fmod_(divisor: ArrayLike): void {
    this.#store(this.#apply("fmod", divisor));
  }
  /** An integer to a negative power is rounded toward zero. */
  pow(exponent: ArrayLike): this {
    return this.wrap(this.#apply("pow", exponent));
  }
  pow_(exponent: ArrayLike): void {
    this.#store(this.#apply("pow", exponent));
  }
  neg(): this {
    return this.wrap(neg(this.data));
  }
  abs(): this {
    return this.wrap(abs(this.data));
  }

  eq(other: ArrayLike): this {
    return this.#compare("eq", other);
  }
  ne(other: ArrayLike): this {
    return this.#compare("ne", other);
  }
  lt(other: ArrayLike): this {
    return this.#compare("lt", other);
  }
  le(other: ArrayLike): this {
    return this.#compare("le", other);
  }
  gt(other: ArrayLike): this {
    return this.#compare("gt", other);
  }
  ge(other: ArrayLike): this {
    return this.#compare("ge", other);
  }

  #beside(other: ArrayLike): Tensor {
    return isScalar(other) ? scalarBeside(other, this.dtype) : this.operand(other);
  }
  #apply(name: Arithmetic, other: ArrayLike, options?: AlphaOptions): Tensor {
    const { alpha = 1 } = checkedOptions(options, "alpha");
    let operand = this.#beside(other);
    if (alpha !== 1) {
      const factor = scalarBeside(alpha, resultType(this.dtype, operand.dtype));
      operand = arithmetic("mul", operand, factor);
    }
    return arithmetic(name, this.data, operand);
  }
  #compare(name: Comparison, other: ArrayLike): this {
    return this.wrap(compare(name, this.data, this.#beside(other)));
  }
  #store(result: Tensor): void {
    const fits = kindOf(result.dtype) <= kindOf(this.dtype);
    demand(
      fits,
      [],
      `cannot put a result of dtype ${result.dtype} in an array of dtype ${this.dtype}`,
    );
    this.replace(store(result, this.data));
  }
}
