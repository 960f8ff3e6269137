/** The settings that a prior draws afresh for each row. */
import type * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { logUniform, normal, uniform, uniformBetween } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { rowValueOf, type Varying, varying } from "../varying.ts";

/** The schema of a parameter that is read once a row, and drawn if it is left out. */
export function drawnByDefault(number: z.ZodType<number>, what: string): z.ZodType<Varying | null> {
  return varying(number).nullable().default(null).describe(`${what}; drawn by default`);
}

/** Each draw has a stream of its own, named by its label, and is `[rows, width]` of the run's floats. */
export class Draws {
  constructor(readonly at: Frame) {}

  uniform(label: string, low = 0, high = 1, width = 1): Sym {
    return uniformBetween(this.at.random.split(label), [width], low, high).cast(this.at.float);
  }

  logUniform(label: string, low: number, high: number): Sym {
    return logUniform(this.at.random.split(label), [1], low, high).cast(this.at.float);
  }

  normal(label: string, width = 1): Sym {
    return normal(this.at.random.split(label), [width]).cast(this.at.float);
  }

  /** Bools that are true with the chance `probability`. */
  chance(label: string, probability: number | Sym, width = 1): Sym {
    return uniform(this.at.random.split(label), [width]).lt(probability);
  }

  /** `value` in the share `probability` of the rows, and `otherwise` in the rest. */
  sometimes(label: string, probability: number, value: Sym, otherwise: number | Sym = 0): Sym {
    return this.chance(label, probability).where(value, otherwise);
  }

  /** The parameter `key` as `[rows, 1]`, refused unless it is finite and from `low` to `high`. */
  given(key: string, parameter: Varying, low = 0, high = Infinity): Sym {
    const value = rowValueOf(this.at, parameter);
    demand(sizeOf(value.shape.slice(1)) === 1, key, "must have one feature");
    const column = value.reshape([-1, 1]);
    const range = high < Infinity ? `from ${low} to ${high}` : `finite and at least ${low}`;
    const most = Math.min(high, Number.MAX_VALUE);
    const fits = column.ge(low).and(column.le(most));
    this.at.require(fits, key, `must be ${range}`);
    // A row that is refused or unused still runs, so its value has to be harmless.
    return fits.where(column, low).cast(this.at.float).broadcastTo([this.at.rows, 1]);
  }

  /** `given`, or `drawn` if the parameter was left out. */
  givenOr(key: string, parameter: Varying | null, drawn: Sym, low = 0, high = Infinity): Sym {
    return parameter === null ? drawn : this.given(key, parameter, low, high);
  }
}

/** `1 - x`. */
export function complement(x: Sym): Sym {
  return x.neg().add(1);
}

/** Powers stop at e to this, well above the subnormal numbers, which are slow. */
const LEAST_EXPONENT = -40;

/** `kept`, which is from 0 to 1, to a power of at least 0. */
export function faded(kept: Sym, power: Sym | number): Sym {
  return kept.maximum(1e-30).log().mul(power).maximum(LEAST_EXPONENT).exp();
}
