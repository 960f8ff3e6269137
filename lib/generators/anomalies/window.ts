/** The stretch of a series that one anomaly changes, and what its kind may know of the rest. */
import { bounds, full, iota, type Operand, type Sym } from "../../graph/mod.ts";
import { mean } from "../../ops/totals.ts";
import { interpolated } from "../series.ts";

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

export function mapSummary({ mean, low, high, scale }: Summary, change: (x: Sym) => Sym): Summary {
  return { mean: change(mean), low: change(low), high: change(high), scale: change(scale) };
}

export function summarize(series: Sym): Summary {
  const [rows, steps, channels] = series.shape;
  // Reducing the last axis is several times quicker than reducing one before a short one.
  const x = series.moveAxis(1, 2).reshape([rows * channels, steps]);
  const center = mean(x, 1).filled(0);
  const deviation = x.sub(center);
  const plain = x.filled(center);
  const low = plain.min(1);
  const high = plain.max(1);
  const std = mean(deviation.mul(deviation), 1).filled(0).sqrt();
  const varies = high.gt(low).and(std.gt(0));
  const scale = varies.where(std, 1);
  return mapSummary({ mean: center, low, high, scale }, (x) => x.reshape([rows, 1, channels]));
}

/** Tensors are `[rows, steps, channels]`. The window has room for the longest `length`. */
export class Window {
  /** 0, 1, 2, ... as floats. */
  readonly step: Sym;
  readonly length: Sym;

  /** `start` and `length` are int64 `[rows, 1, 1]`. */
  constructor(
    private readonly series: Sym,
    /** The series from `start` on. */
    readonly values: Sym,
    readonly clean: Summary,
    private readonly start: Sym,
    length: Sym,
  ) {
    this.step = iota(values.shape[1], 1, 3).cast(values.dtype);
    this.length = length.cast(values.dtype);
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

  /** `changed`, faded in over `ramp` steps. */
  ramped(changed: Sym, ramp: Sym): Sym {
    if (bounds(ramp)[1] === 0) return changed;
    const weight = this.fadeIn(ramp);
    return weight.lt(1).where(changed.sub(this.values).mul(weight).add(this.values), changed);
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
