/** Reads an anomaly's parameters over its window. */
import { demand, type KeyPath } from "../../errors.ts";
import { full, type Sym } from "../../graph/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Frame } from "../frame.ts";
import { valueOf, type Varying } from "../varying.ts";

/** What a kind needs of its entry, each `[rows, steps, channels]` or 1 on any axis. */
export type Inputs = Readonly<Record<string, Sym | undefined>>;

const RANGES = {
  "at least 0": (x: Sym): Sym => x.ge(0),
  "greater than 0": (x: Sym): Sym => x.gt(0),
};

export class Reader {
  constructor(
    /** A frame with the steps of the entry's longest anomaly. */
    private readonly at: Frame,
    /** The entry's place among the generator's parameters. */
    private readonly key: KeyPath,
    private readonly channels: number,
    private readonly dtype: DType,
  ) {}

  number(value: number): Sym {
    return full([1, 1, 1], value, this.dtype);
  }

  /** The values over the window of the parameter `name`. */
  of(name: string, parameter: Varying, range?: keyof typeof RANGES): Sym {
    if (typeof parameter === "number") return this.number(parameter);
    const made = valueOf(this.at, parameter).cast(this.dtype);
    const key = [...this.key, name];
    const value = made.reshape([...made.shape.slice(0, 2), -1]);
    const fits = [1, this.channels].includes(value.shape[2]);
    demand(fits, key, "must have one feature, or those of the series");
    if (range) this.at.require(RANGES[range](value), key, `must be ${range}`);
    return value;
  }

  /** As `of`, for a parameter that may be left out. */
  optional(name: string, parameter?: Varying | null, range?: keyof typeof RANGES): Sym | undefined {
    return parameter == null ? undefined : this.of(name, parameter, range);
  }
}
