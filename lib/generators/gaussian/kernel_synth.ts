/** Chronos's KernelSynth: each series comes from its own random composition of kernels. */
import { demand } from "../../errors.ts";
import {
  concat,
  full,
  iota,
  knownValue,
  loop,
  scan,
  stack,
  type Sym,
  topK,
} from "../../graph/mod.ts";
import { ifAny } from "../../random/counts/effort.ts";
import { integers, type Stream } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, featureSize } from "../params.ts";
import { doubles, fromLines, table } from "../series.ts";
import { bandsFor, factorMoments, noiseShape, ORDER, synthesize } from "./bands.ts";
import { type Kernel, lagsOf } from "./kernel.ts";
import { correlationsOf, synthesizeLong } from "./long.ts";
import { bandMoments } from "./moments.ts";
import { normalAt, normalRuns } from "./noise.ts";

// deno-fmt-ignore
const PERIODS = [24, 48, 96, 168, 336, 672, 7, 14, 30, 60, 365, 730, 4, 26, 52, 4, 6, 12, 4, 40, 10];
/** Past these, the random bits for every power of x outgrow memory. */
const MAX_KERNELS = 32;
const MAX_STEPS = 2 ** 17;
/** Up to this length, tables of the bank are quicker than its formulas, and small enough. */
const MAX_TABLED_STEPS = 2 ** 13;
/** The steps of all the lines that are made together. */
const GROUP_STEPS = 512;

/** The 33 kernels, for `steps` points from 0 to 1. The last is the constant 1. */
export function kernelBank(steps: number): Exclude<Kernel, { kernels: unknown }>[] {
  const unit = { variance: 1, length_scale: 1 };
  return [
    ...PERIODS.map((period) => ({ kind: "periodic", ...unit, period: period / steps } as const)),
    ...[0, 1, 10].map((sigma_0) => ({ kind: "linear", variance: 1, sigma_0 } as const)),
    ...[0.1, 1, 10].map((length_scale) => ({ kind: "rbf", ...unit, length_scale } as const)),
    ...[0.1, 1, 10].map((alpha) => ({ kind: "rational_quadratic", ...unit, alpha } as const)),
    ...[0.1, 1].map((variance) => ({ kind: "white", variance } as const)),
    { kind: "constant", variance: 1 },
  ];
}

/** A kernel of the bank for each line, and how it joins all those before it. Both are `[lines]`. */
export interface Link {
  readonly choice: Sym;
  readonly added: Sym;
}

/** A line with fewer than `maxKernels` kernels goes on by multiplying by the constant. */
export function drawLinks(stream: Stream, features: number, maxKernels: number): Link[] {
  const draw = (label: string, high: number): Sym =>
    integers(stream.split(label), [features], 0, high).reshape([-1]);
  const last = draw("count", maxKernels);
  const { length } = kernelBank(1);
  return Array.from({ length: maxKernels }, (_, i) => ({
    choice: last.ge(i).where(draw(`kernel ${i}`, length), length - 1),
    added: last.ge(i).and(i === 0 || draw(`operator ${i}`, 2).eq(1)),
  }));
}

/**
 * Each added kernel starts a term, which the multiplied ones after it scale. Gives, for each link,
 * the coefficients of that term's polynomial in `x * x'`, as `[lines, powers]`.
 */
function polynomials(links: readonly Link[], steps: number): Sym[] {
  const pairs = kernelBank(steps).flatMap((kernel) =>
    kernel.kind === "linear" ? [kernel.sigma_0 ** 2, 1] : [kernel.variance, 0]
  );
  const factors = doubles(Float64Array.from(pairs), [pairs.length / 2, 2]);
  const column = (value: number): Sym => full([links[0].choice.shape[0], 1], value, "float64");
  let later = concat([column(1), ...links.map(() => column(0))], 1);
  return links.toReversed().map(({ choice, added }) => {
    const factor = factors.take(choice, 0);
    const raised = concat([column(0), later.slice(1, 0, -1)], 1);
    const scaled = later.mul(factor.slice(1, 0, 1)).add(raised.mul(factor.slice(1, 1)));
    later = added.toRank(2).where(later, scaled);
    return scaled.mul(added.toRank(2));
  }).reverse();
}

/** `[lines, powers]`, from the `polynomials`. */
function variancesOf(weights: readonly Sym[]): Sym {
  return stack(weights, 2).sum(2).squeeze(2);
}

/** A link's part in one power of x. `share` is `[lines, 1]`, of that power's variance. */
interface Term extends Link {
  readonly share: Sym;
}

/** Draws `[lines, steps]` of variance 1 for `power`, which is int64 `[1]`. */
type Draw = (terms: readonly Term[], power: Sym) => Sym;

function spacing(steps: number): number {
  return 1 / Math.max(1, steps - 1);
}

/** The sum over p of `x^p` times a stationary process. Most compositions need only p = 0. */
function sumOfPowers(links: readonly Link[], lines: number, steps: number, draw: Draw): Sym {
  const x = table(new Float64Array(steps).map((_, t) => t * spacing(steps)), [steps]);
  const weights = polynomials(links, steps);
  const variances = variancesOf(weights);
  const present = variances.gt(0).cast("int32").max(0).squeeze(0);
  const powers = topK(present, links.length + 1, 0, true).indices;
  const passes = present.sum(0).reshape([]);
  const [series] = loop(passes, [full([lines, steps], 0)], ([sum], pass) => {
    const power = powers.take(pass.reshape([1]), 0);
    const variance = variances.take(power, 1);
    const terms = links.map((link, i) => (
      { ...link, share: weights[i].take(power, 1).div(variance.maximum(Number.MIN_VALUE)) }
    ));
    const term = draw(terms, power).mul(variance.sqrt().cast("float32"));
    return { state: [sum.add(term.mul(x.pow(power.float())))] };
  });
  return series;
}

/** `[lines, steps]`, from standard normal noise of `[lines, ...noiseShape]` for each power. */
export function sampleLinks(
  links: readonly Link[],
  lines: number,
  noiseOf: (power: Sym) => Sym,
  steps: number,
): Sym {
  const bands = bandsFor(steps);
  const bank = kernelBank(steps);
  const data = new Float64Array(bank.length * bands.lags).fill(1);
  bank.forEach((kernel, i) => {
    if (kernel.kind !== "linear") {
      data.set(lagsOf(kernel, spacing(steps), bands.lags), i * bands.lags);
    }
  });
  const correlations = doubles(data, [bank.length, bands.lags]);
  return sumOfPowers(links, lines, steps, (terms, power) => {
    const lags = terms.reduce((lags, { choice, added, share }) => {
      const factor = correlations.take(added.where(bank.length - 1, choice), 0);
      return lags.mul(factor).add(correlations.take(choice, 0).mul(share));
    }, full([], 0, "float64"));
    return synthesize(factorMoments(bandMoments(lags, bands), bands), noiseOf(power), bands);
  });
}

/** What `sampleLinks` gives for the normal values of `stream`, in far less memory. */
export function sampleLongLinks(links: readonly Link[], stream: Stream, steps: number): Sym {
  const bands = bandsFor(steps);
  const [lines] = links[0].choice.shape;
  const features = lines / stream.rows;
  const powers = links.length + 1;
  const powerSize = sizeOf(noiseShape(bands));
  return sumOfPowers(links, lines, steps, (terms, power) => {
    const kernelAt = (lags: Sym): Sym =>
      terms.reduce((sum, { choice, added, share }) => {
        const own = correlationsOf(kernelBank(steps), choice, lags.mul(spacing(steps)));
        return sum.mul(added.toRank(2).where(1, own)).add(own.mul(share));
      }, full([], 0, "float64"));
    const firsts = iota(features, 0, 3).mul(powers).add(power).mul(powerSize);
    const starts = firsts.add(iota(2 * ORDER, 1, 3).mul(bands.count));
    const noiseAt = (bins: Sym): Sym =>
      normalAt(stream, features * powers * powerSize, starts.add(bins)).reshape([
        lines,
        2,
        ORDER,
        -1,
      ]);
    return synthesizeLong(kernelAt, noiseAt, bands);
  });
}

/** `links`, with no term and so no work in the lines of rows that will not be used. */
function ofLiveRows(links: readonly Link[], features: number, { rows, live }: Frame): Link[] {
  const used = live?.toRank(2).broadcastTo([rows, features]).reshape([-1]);
  return links.map(({ choice, added }) => ({ choice, added: used?.and(added) ?? added }));
}

/** `sampleLinks`, a few lines at a time: they stay in the cache, and make only their own powers. */
export function sampleInGroups(links: readonly Link[], stream: Stream, steps: number): Sym {
  const [lines] = links[0].choice.shape;
  const powers = links.length + 1;
  const [parts, ...part] = noiseShape(bandsFor(steps));
  let size = Math.min(lines, Math.ceil(GROUP_STEPS / steps));
  while (lines % size) size -= 1;
  // A group makes each power that any of its lines has.
  const present = variancesOf(polynomials(links, steps)).gt(0).cast("int32");
  const made = present.reshape([-1, size, powers, 1]).max(1).cast("bool");
  const wanted = made.broadcastTo([lines / size, size, powers, parts]).reshape([stream.rows, -1]);
  const byLine = [iota(lines), ...links.flatMap(({ choice, added }) => [choice, added])];
  const groups = byLine.map((x) => x.reshape([-1, size]));
  const sample = (line: Sym, ...rest: Sym[]): Sym => {
    const own = links.map((_, i) => ({ choice: rest[2 * i], added: rest[2 * i + 1] }));
    const noiseOf = (power: Sym): Sym => {
      const chosen = line.mul(powers).add(power).toRank(2).mul(parts).add(iota(parts, 1));
      return normalRuns(stream, wanted, sizeOf(part), chosen).reshape([size, parts, ...part]);
    };
    return sampleLinks(own, size, noiseOf, steps);
  };
  // Only a line that will not be used has a first link that is not added.
  const areAllUsed = knownValue(links[0].added) === 1;
  const { outputs: [series] } = scan([], groups, (_, [line, ...rest]) => {
    const [, isUsed] = rest;
    const values = areAllUsed
      ? sample(line, ...rest)
      : ifAny(isUsed, [line, ...rest], sample, full([size, steps], 0));
    return { state: [], outputs: [values] };
  });
  return series.reshape([lines, steps]);
}

export const kernelSynth: GeneratorTarget = defineGenerator("sequence", "datagen.KernelSynth", {
  doc: "A Gaussian process for each series, from a random composition of Chronos's 33 kernels",
  params: () => ({
    max_kernels: count.max(MAX_KERNELS).default(5).describe("the most kernels in a composition"),
    feature_size: featureSize(),
  }),
  build({ max_kernels, feature_size }, at): Sym {
    demand(at.steps <= MAX_STEPS, [], `makes at most ${MAX_STEPS} steps`);
    at.trace.spanning = true;
    const shape = [at.rows, at.steps, ...feature_size];
    const features = sizeOf(feature_size);
    if (sizeOf(shape) === 0) return full(shape, 0);
    const links = ofLiveRows(drawLinks(at.random, features, max_kernels), features, at);
    const sample = at.steps > MAX_TABLED_STEPS ? sampleLongLinks : sampleInGroups;
    return fromLines(sample(links, at.random.split("noise"), at.steps), shape);
  },
});
