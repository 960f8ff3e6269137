/** GutenTAG's kinds of anomaly, defined on a series' values so that they suit any generator. */
import * as z from "zod";
import { atan } from "../../graph/math.ts";
import { iota, type Sym } from "../../graph/mod.ts";
import { normal, uniform } from "../../random/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { count, flag, natural, nonNegative, positive, Sequence } from "../params.ts";
import { varying } from "../varying.ts";
import type { Window } from "./window.ts";

export interface AnomalyKind<P extends Params = Params> {
  params(): P;
  /** Whether it changes only the first channel unless told which. */
  readonly oneChannel?: boolean;
  /** The window's new values. */
  alter(params: Parsed<P>, window: Window): Sym;
}

function kind<P extends Params>(declaration: AnomalyKind<P>): AnomalyKind {
  return declaration;
}

/** Default shifts and drifts reach this many standard deviations. */
const DEVIATIONS = 3;

const extremum = kind({
  params: () => ({
    length: varying(count).default(1),
    min: flag.default(false).describe("a dip, not a peak"),
    local: flag.default(false).describe("beyond its context, not the whole row"),
    context_window: count.max(2 ** 16).default(10).describe("the steps of that context"),
    size: varying(nonNegative).nullish().describe("instead, how far the value moves"),
  }),
  alter({ min, local, context_window, size }, window): Sym {
    const { at, clean, values } = window;
    const sign = min ? -1 : 1;
    if (size != null) return values.add(window.of("size", size, "at least 0").mul(sign));
    const reach = Math.ceil(context_window / 2);
    const offsets = iota(at.steps + 2 * reach, 1, 3).sub(reach);
    const lastOffset = window.length.cast("int64").add(reach - 1);
    const context = window.around(offsets.minimum(lastOffset));
    const low = local ? context.min(1) : clean.low;
    const high = local ? context.max(1) : clean.high;
    const range = high.gt(low).where(high.sub(low), clean.scale);
    const beyond = uniform(window.random, [1, 1], 0.5).add(0.25).mul(range);
    return min ? low.sub(beyond) : high.add(beyond);
  },
});

const mean = kind({
  params: () => ({
    offset: varying().nullish().describe(`${DEVIATIONS} standard deviations by default`),
  }),
  alter({ offset }, window): Sym {
    const { values, clean } = window;
    return values.add(offset == null ? clean.scale.mul(DEVIATIONS) : window.of("offset", offset));
  },
});

const amplitude = kind({
  params: () => ({
    amplitude_factor: varying().default(2),
    center: z.union([z.literal("mean"), varying()], "expected mean, a number or a generator")
      .default(0).describe("the level that stays put"),
  }),
  alter({ amplitude_factor, center }, window): Sym {
    const { values, length, clean } = window;
    const gain = window.of("amplitude_factor", amplitude_factor).sub(1);
    const swing = values.sub(center === "mean" ? clean.mean : window.of("center", center));
    const weight = window.fadeInAndOut(length.div(5).floor());
    return window.visibly(values.add(swing.mul(gain.mul(weight))), gain.ne(0));
  },
});

const frequency = kind({
  params: () => ({
    frequency_factor: varying(positive).default(2).describe(
      "how many times as fast the series runs",
    ),
  }),
  alter({ frequency_factor }, window): Sym {
    const factor = window.of("frequency_factor", frequency_factor, "greater than 0");
    const offsets = window.step.add(1).mul(factor).sub(1);
    return window.visibly(window.between(offsets), factor.ne(1));
  },
});

const platform = kind({
  params: () => ({ value: varying().nullish().describe("the stretch's first value by default") }),
  alter: ({ value }, window) =>
    value == null ? window.visibly(window.values.slice(1, 0, 1)) : window.of("value", value),
});

const trend = kind({
  params: () => ({
    slope: varying().nullish().describe(`by default it drifts ${DEVIATIONS} standard deviations`),
    generator: Sequence.nullish().describe("a drift of any shape, to add"),
  }),
  alter({ slope, generator }, window): Sym {
    const { values, step, length, clean } = window;
    const usual = generator ? 0 : clean.scale.mul(DEVIATIONS).div(length);
    const line = step.add(1).mul(slope == null ? usual : window.of("slope", slope));
    return values.add(line).add(generator ? window.of("generator", generator) : 0);
  },
});

const variance = kind({
  params: () => ({
    variance: varying(nonNegative).nullish().describe("of the added noise; the row's by default"),
  }),
  alter({ variance }, window): Sym {
    const { values, clean } = window;
    const std = variance == null
      ? clean.scale
      : window.of("variance", variance, "at least 0").sqrt();
    return values.add(normal(window.random, values.shape.slice(1)).mul(std));
  },
});

const pattern = kind({
  params: () => ({
    sinusoid_k: varying(positive).default(10).describe("the larger, the squarer the wave"),
  }),
  alter({ sinusoid_k }, window): Sym {
    const { values, clean: { low, high } } = window;
    const k = window.of("sinusoid_k", sinusoid_k, "greater than 0");
    const middle = low.add(high).mul(0.5);
    const half = high.sub(middle);
    const unit = values.sub(middle).div(half.gt(0).where(half, 1));
    const squared = atan(unit.mul(k)).mul(half.div(atan(k)));
    return window.visibly(squared.add(middle));
  },
});

const patternShift = kind({
  params: () => ({
    shift_by: varying().default(5).describe("the delay, in steps"),
    transition_window: natural.nullish().describe(
      "the steps to reach it, and to catch up; by default a quarter of `length`, at most 10",
    ),
  }),
  alter({ shift_by, transition_window }, window): Sym {
    const shift = window.of("shift_by", shift_by);
    const transition = transition_window ?? window.length.div(4).floor().minimum(10);
    const delay = shift.mul(window.fadeInAndOut(transition));
    return window.visibly(window.between(window.step.sub(delay)), shift.ne(0));
  },
});

const modeCorrelation = kind({
  params: () => ({}),
  oneChannel: true,
  alter: (_, window) => window.visibly(window.clean.low.add(window.clean.high).sub(window.values)),
});

export const KINDS: Readonly<Record<string, AnomalyKind>> = {
  extremum,
  mean,
  amplitude,
  frequency,
  platform,
  trend,
  variance,
  pattern,
  pattern_shift: patternShift,
  mode_correlation: modeCorrelation,
};
