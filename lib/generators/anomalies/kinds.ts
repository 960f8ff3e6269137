/** GutenTAG's kinds of anomaly, defined on a series' values so that they suit any generator. */
import * as z from "zod";
import { atan } from "../../graph/math.ts";
import { bounds, iota, type Sym } from "../../graph/mod.ts";
import { normal, uniform } from "../../random/mod.ts";
import type { Stream } from "../../random/stream.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { count, flag, natural, nonNegative, positive, Sequence } from "../params.ts";
import { varying } from "../varying.ts";
import type { Inputs, Reader } from "./inputs.ts";
import type { Window } from "./window.ts";

export interface AnomalyKind<P extends Params = Params, I extends Inputs = Inputs> {
  /** Its number in `anomaly_kind`. Files hold it, so it never changes. */
  readonly code: number;
  params(): P;
  /** Whether it changes only the first channel unless told which. */
  readonly oneChannel?: boolean;
  /** Whether `alter` reads the series outside its window. */
  looksAround?(params: Parsed<P>): boolean;
  /** All that `alter` needs of one entry. */
  read(params: Parsed<P>, reader: Reader): I;
  /** Its random values, for a window of `steps` by `channels`. `alter` gets them as `noise`. */
  draw?(random: Stream, steps: number, channels: number): Sym;
  /** The window's new values. */
  alter(inputs: I & { readonly noise?: Sym }, window: Window): Sym;
}

function kind<P extends Params, I extends Inputs>(declaration: AnomalyKind<P, I>): AnomalyKind {
  return declaration;
}

/** Default shifts and drifts reach this many standard deviations. */
const DEVIATIONS = 3;

/** The window's values, and `reach` more on either side. */
function contextOf(window: Window, reach: Sym): Sym {
  const room = window.values.shape[1] + 2 * bounds(reach)[1];
  const steps = reach.cast("int64");
  const lastOffset = window.length.cast("int64").add(steps).sub(1);
  return window.around(iota(room, 1, 3).sub(steps).minimum(lastOffset));
}

const extremum = kind({
  code: 1,
  params: () => ({
    length: varying(count).default(1),
    min: flag.default(false).describe("a dip, not a peak"),
    local: flag.default(false).describe("beyond its context, not the whole row"),
    context_window: count.max(2 ** 16).default(10).describe("the steps of that context"),
    size: varying(nonNegative).nullish().describe("instead, how far the value moves"),
  }),
  looksAround: ({ local }) => local,
  read: ({ min, local, context_window, size }, reader) => ({
    sign: reader.number(min ? -1 : 1),
    size: reader.optional("size", size, "at least 0"),
    reach: local ? reader.number(Math.ceil(context_window / 2)) : undefined,
  }),
  draw: (random) => uniform(random, [1, 1], 0.5),
  alter({ sign, size, reach, noise }, window): Sym {
    const { clean, values } = window;
    if (size) return values.add(size.mul(sign));
    const context = reach && contextOf(window, reach);
    const low = context?.min(1) ?? clean.low;
    const high = context?.max(1) ?? clean.high;
    const range = high.gt(low).where(high.sub(low), clean.scale);
    const beyond = noise!.add(0.25).mul(range);
    return sign.lt(0).where(low.sub(beyond), high.add(beyond));
  },
});

const mean = kind({
  code: 2,
  params: () => ({
    offset: varying().nullish().describe(`${DEVIATIONS} standard deviations by default`),
  }),
  read: ({ offset }, reader) => ({ offset: reader.optional("offset", offset) }),
  alter: ({ offset }, { values, clean }) => values.add(offset ?? clean.scale.mul(DEVIATIONS)),
});

const amplitude = kind({
  code: 3,
  params: () => ({
    amplitude_factor: varying().default(2),
    center: z.union([z.literal("mean"), varying()], "expected mean, a number or a generator")
      .default(0).describe("the level that stays put"),
  }),
  read: ({ amplitude_factor, center }, reader) => ({
    factor: reader.of("amplitude_factor", amplitude_factor),
    center: center === "mean" ? undefined : reader.of("center", center),
  }),
  alter({ factor, center }, window): Sym {
    const { values, length, clean } = window;
    const gain = factor.sub(1);
    const swing = values.sub(center ?? clean.mean);
    const weight = window.fadeInAndOut(length.div(5).floor());
    return window.visibly(values.add(swing.mul(gain.mul(weight))), gain.ne(0));
  },
});

const frequency = kind({
  code: 4,
  params: () => ({
    frequency_factor: varying(positive).default(2).describe(
      "how many times as fast the series runs",
    ),
  }),
  looksAround: () => true,
  read: ({ frequency_factor }, reader) => ({
    factor: reader.of("frequency_factor", frequency_factor, "greater than 0"),
  }),
  alter({ factor }, window): Sym {
    const offsets = window.step.add(1).mul(factor).sub(1);
    return window.visibly(window.between(offsets), factor.ne(1));
  },
});

const platform = kind({
  code: 5,
  params: () => ({ value: varying().nullish().describe("the stretch's first value by default") }),
  read: ({ value }, reader) => ({ value: reader.optional("value", value) }),
  alter: ({ value }, window) => value ?? window.visibly(window.values.slice(1, 0, 1)),
});

const trend = kind({
  code: 6,
  params: () => ({
    slope: varying().nullish().describe(`by default it drifts ${DEVIATIONS} standard deviations`),
    generator: Sequence.nullish().describe("a drift of any shape, to add"),
  }),
  read: ({ slope, generator }, reader) => ({
    slope: reader.optional("slope", slope),
    drift: reader.optional("generator", generator),
  }),
  alter({ slope, drift }, { values, step, length, clean }): Sym {
    const usual = drift ? 0 : clean.scale.mul(DEVIATIONS).div(length);
    return values.add(step.add(1).mul(slope ?? usual)).add(drift ?? 0);
  },
});

const variance = kind({
  code: 7,
  params: () => ({
    variance: varying(nonNegative).nullish().describe("of the added noise; the row's by default"),
  }),
  read: ({ variance }, reader) => ({
    variance: reader.optional("variance", variance, "at least 0"),
  }),
  draw: (random, steps, channels) => normal(random, [steps, channels]),
  alter: ({ variance, noise }, { values, clean }) =>
    values.add(noise!.mul(variance?.sqrt() ?? clean.scale)),
});

const pattern = kind({
  code: 8,
  params: () => ({
    sinusoid_k: varying(positive).default(10).describe("the larger, the squarer the wave"),
  }),
  read: ({ sinusoid_k }, reader) => ({ k: reader.of("sinusoid_k", sinusoid_k, "greater than 0") }),
  alter({ k }, window): Sym {
    const { values, clean: { low, high } } = window;
    const middle = low.add(high).mul(0.5);
    const half = high.sub(middle);
    const unit = values.sub(middle).div(half.gt(0).where(half, 1));
    const squared = atan(unit.mul(k)).mul(half.div(atan(k)));
    return window.visibly(squared.add(middle));
  },
});

const patternShift = kind({
  code: 9,
  params: () => ({
    shift_by: varying().default(5).describe("the delay, in steps"),
    transition_window: natural.nullish().describe(
      "the steps to reach it, and to catch up; by default a quarter of `length`, at most 10",
    ),
  }),
  looksAround: () => true,
  read: ({ shift_by, transition_window }, reader) => ({
    shift: reader.of("shift_by", shift_by),
    transition: reader.optional("transition_window", transition_window),
  }),
  alter({ shift, transition }, window): Sym {
    const steps = transition ?? window.length.div(4).floor().minimum(10);
    const delay = shift.mul(window.fadeInAndOut(steps));
    return window.visibly(window.between(window.step.sub(delay)), shift.ne(0));
  },
});

const modeCorrelation = kind({
  code: 10,
  params: () => ({}),
  oneChannel: true,
  read: () => ({}),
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
