import { InputError } from "../../errors.ts";
import { digitsOf, LIMITS, overLimit } from "../limits.ts";
import { float } from "../python/arithmetic.ts";
import { floatOf, type Ratio, ratioOf, roundRatio } from "../python/real.ts";
import type { Range } from "./argument.ts";

/** The precision of Python's `decimal`, in which Hydra steps through a float range. */
const DECIMAL_DIGITS = 28;

export function checkSweepSize(jobs: number): void {
  if (jobs > LIMITS.jobs) throw overLimit("the sweep", LIMITS.jobs, "jobs");
}

function steps(start: bigint, stop: bigint, step: bigint, round = (sum: bigint) => sum): bigint[] {
  if (step === 0n) throw new InputError("the step of a range cannot be zero");
  checkSweepSize(Number((stop - start) / step));
  const values: bigint[] = [];
  const isBeforeStop = (value: bigint): boolean => step > 0n ? value < stop : value > stop;
  for (let value = start; isBeforeStop(value); value = round(value + step)) {
    values.push(value);
    checkSweepSize(values.length);
  }
  return values;
}

function roundToPrecision(value: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(0, digitsOf(value) - DECIMAL_DIGITS));
  return roundRatio([value, unit]) * unit;
}

export function rangeValues({ start, stop, step }: Range): (bigint | number)[] {
  if (typeof start === "bigint" && typeof stop === "bigint" && typeof step === "bigint") {
    return steps(start, stop, step);
  }
  const bounds = [start, stop, step].map(float);
  if (!bounds.every(Number.isFinite)) throw new InputError("a range must be finite");
  const ratios: Ratio[] = bounds.map(ratioOf);
  // A float with n binary places has n decimal places, so this scale makes all three whole.
  const places = Math.max(...ratios.map(([, below]) => below.toString(2).length));
  const scale = 10n ** BigInt(places);
  const [from, to, by] = ratios.map(([above, below]) => above * scale / below);
  return steps(from, to, by, roundToPrecision).map((value) => floatOf([value, scale]));
}
