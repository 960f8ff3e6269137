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
import { checkedOptions } from "../../options.ts";
import { ArrayBase, type BatchLike } from "./base.ts";

/** The option of `add` and `sub`. */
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
  /** `this + alpha * other`. */
  add(other: BatchLike, options?: AlphaOptions): this {
    return this.wrap(this.#apply("add", other, options));
  }
  /** `add` in place. The result must fit the batch's shape and kind of dtype. */
  add_(other: BatchLike, options?: AlphaOptions): void {
    this.#store(this.#apply("add", other, options));
  }
  /** `this - alpha * other`. Two bools are refused. */
  sub(other: BatchLike, options?: AlphaOptions): this {
    return this.wrap(this.#apply("sub", other, options));
  }
  /** `sub` in place. The result must fit the batch's shape and kind of dtype. */
  sub_(other: BatchLike, options?: AlphaOptions): void {
    this.#store(this.#apply("sub", other, options));
  }
  /** The product, value by value. */
  mul(other: BatchLike): this {
    return this.wrap(this.#apply("mul", other));
  }
  /** `mul` in place. The result must fit the batch's shape and kind of dtype. */
  mul_(other: BatchLike): void {
    this.#store(this.#apply("mul", other));
  }
  /** Integers give float64. */
  truediv(divisor: BatchLike): this {
    return this.wrap(this.#apply("truediv", divisor));
  }
  /** `truediv` in place. The batch must hold floats. */
  truediv_(divisor: BatchLike): void {
    this.#store(this.#apply("truediv", divisor));
  }
  /** Rounds down. An integer divided by 0 gives 0. */
  floordiv(divisor: BatchLike): this {
    return this.wrap(this.#apply("floordiv", divisor));
  }
  /** `floordiv` in place. The result must fit the batch's shape and kind of dtype. */
  floordiv_(divisor: BatchLike): void {
    this.#store(this.#apply("floordiv", divisor));
  }
  /** The remainder with the sign of the dividend. */
  fmod(divisor: BatchLike): this {
    return this.wrap(this.#apply("fmod", divisor));
  }
  /** `fmod` in place. The result must fit the batch's shape and kind of dtype. */
  fmod_(divisor: BatchLike): void {
    this.#store(this.#apply("fmod", divisor));
  }
  /** An integer to a negative power is rounded toward zero. */
  pow(exponent: BatchLike): this {
    return this.wrap(this.#apply("pow", exponent));
  }
  /** `pow` in place. The result must fit the batch's shape and kind of dtype. */
  pow_(exponent: BatchLike): void {
    this.#store(this.#apply("pow", exponent));
  }
  /** Each value with the other sign. Bools are refused. */
  neg(): this {
    return this.wrap(neg(this.data));
  }
  /** Each value without its sign, in the same dtype. */
  abs(): this {
    return this.wrap(abs(this.data));
  }

  /** A batch of bools: where this equals `other`. */
  eq(other: BatchLike): this {
    return this.#compare("eq", other);
  }
  /** A batch of bools: where this differs from `other`. */
  ne(other: BatchLike): this {
    return this.#compare("ne", other);
  }
  /** A batch of bools: where this is less than `other`. */
  lt(other: BatchLike): this {
    return this.#compare("lt", other);
  }
  /** A batch of bools: where this is at most `other`. */
  le(other: BatchLike): this {
    return this.#compare("le", other);
  }
  /** A batch of bools: where this is greater than `other`. */
  gt(other: BatchLike): this {
    return this.#compare("gt", other);
  }
  /** A batch of bools: where this is at least `other`. */
  ge(other: BatchLike): this {
    return this.#compare("ge", other);
  }

  #beside(other: BatchLike): Tensor {
    return isScalar(other) ? scalarBeside(other, this.dtype) : this.operand(other);
  }
  #apply(name: Arithmetic, other: BatchLike, options?: AlphaOptions): Tensor {
    const { alpha = 1 } = checkedOptions(options, "alpha");
    let operand = this.#beside(other);
    if (alpha !== 1) {
      const factor = scalarBeside(alpha, resultType(this.dtype, operand.dtype));
      operand = arithmetic("mul", operand, factor);
    }
    return arithmetic(name, this.data, operand);
  }
  #compare(name: Comparison, other: BatchLike): this {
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
