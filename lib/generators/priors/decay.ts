/**
 * The recurrence y[t] = kept * y[t - 1] + x[t], with a factor from 0 to 1 for each row. Such a factor
 * has powers in closed form, so all rows share one matrix, where `linearRecurrence` needs one each.
 */
import { bounds, concat, full, iota, matmul, type Sym } from "../../graph/mod.ts";
import { cutUp, joinedUp } from "../../ops/lines.ts";
import { table } from "../series.ts";

const BLOCK = 16;
/** A smaller factor counts as 0, because its powers across a block would overflow float32. */
const LEAST = 1e-3;
/** Powers stop at e to this, well above the subnormal numbers, which are slow. */
const LEAST_EXPONENT = -40;

/** `kept`, which is from 0 to 1, to a power of at least 0. */
export function faded(kept: Sym, power: Sym | number): Sym {
  return kept.maximum(1e-30).log().mul(power).maximum(LEAST_EXPONENT).exp();
}

/** The recurrence of the factor `kept ** power`. Each round doubles the steps that a value has heard. */
function doubled(x: Sym, kept: Sym, power: number): Sym {
  // With time first, each slice and sum is of whole rows of memory.
  let y = x.moveAxis(1, 0);
  const rounds = Math.ceil(Math.log2(y.shape[0]));
  const reaches = Array.from({ length: rounds }, (_, round) => 2 ** round);
  const factors = faded(kept.reshape([1, -1]), table(reaches, [rounds, 1]).mul(power));
  for (const [round, reach] of reaches.entries()) {
    const heard = y.slice(0, 0, -reach).mul(factors.slice(0, round, round + 1));
    y = y.add(concat([full(y.shape.with(0, reach), 0, y.dtype), heard], 0));
  }
  return y.moveAxis(0, 1);
}

/** `x` is `[rows, steps]`. `kept` and `before`, which is y[-1], are `[rows, 1]` of its dtype. */
export function decayed(x: Sym, kept: Sym, before?: Sym): Sym {
  const { dtype, shape: [rows, steps] } = x;
  const first = before ?? full([rows, 1], 0, dtype);
  if (steps <= 2 * BLOCK) return doubled(concat([first, x], 1), kept, 1).slice(1, 1);

  // Values that are divided by the factor's powers need only a running sum.
  const factor = kept.maximum(LEAST);
  const middle = (BLOCK - 1) / 2;
  const powers = iota(BLOCK, 2, 3).cast(dtype).sub(middle).mul(factor.log().unsqueeze(2)).exp();
  const scaled = cutUp(x, 1, BLOCK).mul(powers.reciprocal());
  const sums = matmul(scaled, iota(BLOCK, 0, 2).le(iota(BLOCK, 1)).cast(dtype));

  const lastPower = powers.select(2, -1);
  const gains = scaled.sum(2).squeeze(2).mul(lastPower);
  const starts = doubled(concat([first, gains.slice(1, 0, -1)], 1), factor, BLOCK);
  const carried = starts.mul(lastPower.mul(factor)).unsqueeze(2);
  const y = joinedUp(sums.add(carried).mul(powers), 1, steps);
  return bounds(kept)[0] >= LEAST ? y : kept.lt(LEAST).where(x, y);
}
