/** The stretch of a series that one anomaly changes, and what its kind may know of the rest. */
import { demand, type KeyPath } from "../../errors.ts";
import { full, type Operand, type Sym } from "../../graph/mod.ts";
import { mean } from "../../ops/totals.ts";
import type { Stream } from "../../random/stream.ts";
import type { Frame } from "../frame.ts";
import { interpolated, single } from "../series.ts";
import { valueOf, type Varying } from "../varying.ts";

/** Of each channel of each clean row, as `[rows, 1, channels]`. Missing values are left out. */
export interface Summary {
  readonly mean: Sym;
  readonly low: Sym;
  readonly high: Sym;
  /** The standard deviation, or 1 where the row is constant: the size of default anomalies. */
  readonly scale: Sym;
}

/** A change below this share of the scale is only rounding. */
const UNCHANGED = 1e-5;

const RANGES = {
  "at least 0": (x: Sym): Sym => x.ge(0),
  "greater than 0": (x: Sym): Sym => x.gt(0),
};

export function summarize(x: Sym): Summary {
  const center = mean(x, 1).filled(0);
  const deviation = x.sub(center);
  const plain = x.filled(center);
  const low = plain.min(1);
  const high = plain.max(1);
  const std = mean(deviation.mul(deviation), 1).filled(0).sqrt();
  const varies = high.gt(low).and(std.gt(0));
  return { mean: center, low, high, scale: varies.where(std, 1) };
}

/** Tensors are `[rows, steps, channels]`. The window has room for the longest `length`. */
export class Window {
  /** The series from `start` on. */
  readonly values: Sym;
  /** 0, 1, 2, ... as floats. */
  readonly step: Sym;
  readonly length: Sym;

  /** `start` and `length` are int64 `[rows, 1, 1]`. */
  constructor(
    readonly at: Frame,
    /** The anomaly's place among the generator's parameters. */
    private readonly key: KeyPath,
    private readonly series: Sym,
    readonly clean: Summary,
    private readonly start: Sym,
    length: Sym,
  ) {
    this.values = this.around(at.time(3));
    this.step = single(at.time(3));
    this.length = single(length);
  }

  get random(): Stream {
    return this.at.random.split(this.key.join("."));
  }

  /** The values over the window of the anomaly's parameter `name`. */
  of(name: string, parameter: Varying, range?: keyof typeof RANGES): Sym {
    const made = single(valueOf(this.at, parameter));
    const key = [...this.key, name];
    const value = made.reshape([...made.shape.slice(0, 2), -1]);
    const fits = [1, this.series.shape[2]].includes(value.shape[2]);
    demand(fits, key, "must have one feature, or those of the series");
    if (range) this.at.require(RANGES[range](value), key, `must be ${range}`);
    return value;
  }

  /** The series at whole `offsets` from the start. */
  around(offsets: Sym): Sym {
    return this.series.takeAlong(this.#place(offsets), 1);
  }

  /** The series at fractional `offsets` from the start. */
  between(offsets: Sym): Sym {
    const whole = offsets.floor();
    const index = whole.cast("int64");
    return interpolated(
      this.series,
      this.#place(index),
      this.#place(index.add(1)),
      offsets.sub(whole),
    );
  }

  /** Rises from 0 before the window to 1 after `steps` steps of it. */
  fadeIn(steps: Operand): Sym {
    return this.step.add(1).div(full([], 1).add(steps)).minimum(1);
  }

  /** `fadeIn`, and the same backward from the window's end. */
  fadeInAndOut(steps: Operand): Sym {
    const fadeOut = this.length.sub(this.step).div(full([], 1).add(steps));
    return this.fadeIn(steps).minimum(fadeOut);
  }

  /**
   * Reshaping does nothing to some stretches, such as flat ones. Where a change is `wanted`, they
   * get a bump instead, so that a label never marks untouched data.
   */
  visibly(changed: Sym, wanted: Sym = full([1, 1, 1], true)): Sym {
    const change = changed.sub(this.values).abs();
    const gap = this.step.lt(this.length).where(change, 0).max(1);
    const progress = this.step.add(1).div(this.length.add(1));
    const bump = progress.mul(Math.PI).sin().mul(this.clean.scale);
    const same = gap.le(this.clean.scale.mul(UNCHANGED)).and(wanted);
    return same.where(this.values.add(bump), changed);
  }

  /** Past its ends, the series goes on as its mirror image. */
  #place(offsets: Sym): Sym {
    const last = this.series.shape[1] - 1;
    const thereAndBack = this.start.add(offsets).abs().fmod(Math.max(1, 2 * last));
    return thereAndBack.sub(last).abs().neg().add(last);
  }
}
