/** Weights, along their last axis, must be finite, not negative and not all 0. */
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";

const FINITE = "finite weights that are not negative";
const SOME = "a weight above 0";

/** For the weights written as the parameter `key`. */
export function demandWeights({ data, shape, mask }: Tensor, key: string): void {
  const weights = Array.from(data as ArrayLike<number | bigint>, Number);
  const count = shape.at(-1)!;
  demand(!mask && weights.every((x) => x >= 0 && x < Infinity), key, `must have ${FINITE}`);
  demand(weights.length > 0, key, `must have ${SOME}`);
  for (let row = 0; row * count < weights.length; row++) {
    const some = weights.slice(row * count, (row + 1) * count).some((x) => x > 0);
    demand(some, shape.length > 1 ? [key, row] : key, `must have ${SOME}`);
  }
}

/** For the weights that the parameter `key` generates once a run. */
export function requireWeights(weights: Sym, key: string, at: Frame): void {
  const x = weights.float().filled();
  const whole = (ok: Sym): Sym => ok.reshape([1, 1, -1]);
  at.require(whole(x.ge(0).and(x.lt(Infinity))), key, `must give ${FINITE}`);
  at.require(whole(x.max(-1).gt(0)), key, `must give every row ${SOME}`);
}
