/** A normal given that it lies in an interval, by inverting its distribution function. */
import { bounds, knownValue, lift, type Sym } from "../graph/mod.ts";
import { powerOf } from "../tensor/power.ts";
import type { Shape } from "../tensor/tensor.ts";
import { uniform64 } from "./basic.ts";
import { fit } from "./fit.ts";
import { fitScaledTail, ROOT_TAU, roughTailPoint, tail, tailPoint } from "./normal_tail.ts";
import { affine, confined, drawnType, lifted, type Parameter, reach } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** float32 serves an interval at most this many deviations from the mean, and at least this wide. */
const FLOAT32 = { distance: 3, width: 1 / 16 };
/** An interval over which the density changes by less than this is uniform. */
const FLAT = 2 ** -20;
/** Stands for the logarithm of 0, whose differences would be NaN. */
const LOG_ZERO = -1e30;

/** The chances of a standard normal below and above `z`, each precise when it is small. */
function sides(z: Sym): [below: Sym, above: Sym] {
  const known = knownValue(z);
  if (known !== undefined) {
    const small = lift(tail(Math.abs(known)), "float64");
    const large = small.neg().add(1);
    return known < 0 ? [small, large] : [large, small];
  }
  const x = z.cast("float32");
  const negative = x.lt(0);
  const small = fitScaledTail(x.dtype)(x.abs()).mul(x.mul(x).mul(-0.5).exp());
  const large = small.neg().add(1);
  return [negative.where(small, large), negative.where(large, small)];
}

/**
 * The standard normal point with the chances `p` below it and `q` above it, where the lesser lies
 * in `chances`. It is (p - q) times a smooth function of the logarithm, or of a high root, of pq.
 */
function quantile(p: Sym, q: Sym, chances: readonly [number, number]): Sym {
  const [least, most] = chances.map((chance) => chance * (1 - chance));
  const ratio = (product: number): number => {
    const difference = Math.sqrt(1 - 4 * product);
    return tailPoint(-Math.log(2 * product / (1 + difference))) / difference;
  };
  // A few square roots cost less than a logarithm, and serve while they bring the ends close.
  const roots = Math.max(0, Math.ceil(Math.log2(2 * Math.log(most / least))));
  let t = p.mul(q);
  if (roots > 4) {
    const range = [Math.sqrt(-Math.log(most)), Math.sqrt(-Math.log(least))] as const;
    const ratioOf = fit((s) => ratio(Math.exp(-s * s)), range, 1e-7);
    return ratioOf(t.log().neg().sqrt()).mul(p.sub(q));
  }
  for (let i = 0; i < roots; i++) t = t.sqrt();
  const power = 2 ** roots;
  const range = [powerOf(least, 1 / power), powerOf(most, 1 / power)] as const;
  const ratioOf = fit((root) => ratio(powerOf(root, power)), range, 1e-7);
  return ratioOf(t).mul(p.sub(q));
}

/** A standard normal in `[a, b]` in float32, if bounds show that float32 does it justice. */
function central(stream: Stream, shape: Shape, a: Sym, b: Sym, width: Sym): Sym | undefined {
  const [firstA, lastA] = bounds(a);
  const [firstB, lastB] = bounds(b);
  const [narrowest] = bounds(width);
  const furthest = Math.max(0, lastA, -firstB);
  const nearest = Math.max(0, firstA, -lastB);
  if (!(furthest <= FLOAT32.distance && narrowest >= FLOAT32.width)) return undefined;

  const [belowA, aboveA] = sides(a);
  const [belowB, aboveB] = sides(b);
  const mass = aboveA.minimum(belowB).sub(belowA.minimum(aboveB));
  const step = mass.mul(2 ** -31);
  // Counting from both ends gives each tail all 31 bits.
  const bits = stream.bits(shape, 31);
  const rest = lift(2 ** 31 - 1, "int32").sub(bits);
  const p = affine(bits.cast("float32"), step, belowA.add(step.mul(0.5)));
  const q = affine(rest.cast("float32"), step, aboveB.add(step.mul(0.5)));
  const leastMass = tail(furthest) - tail(furthest + narrowest / 2);
  const leastChance = tail(reach(a, b)) + leastMass * 2 ** -32;
  return quantile(p, q, [leastChance, tail(nearest)]);
}

/**
 * Any interval, in float64. Distances run outward from the `anchor`, the point of the interval that
 * is nearest to the mean, and chances are relative to the density there, so that none underflows.
 */
function anywhere(stream: Stream, shape: Shape, parameters: readonly Sym[]): Sym {
  const [mean, std, min, max] = parameters.map((x) => x.cast("float64"));
  const anchor = mean.clamp(min, max);
  const distance = anchor.sub(mean).abs().div(std);
  const down = anchor.sub(min).div(std);
  const up = max.sub(anchor).div(std);
  const mirrored = anchor.lt(mean);
  const back = mirrored.where(up, down);
  const out = mirrored.where(down, up);

  const scaledTail = fitScaledTail("float64");
  const half = scaledTail(lift(0, "float64"));
  const fall = (offset: Sym): Sym => offset.mul(0.5).add(distance).mul(offset);
  const beyond = (offset: Sym): Sym =>
    scaledTail(distance.add(offset)).mul(fall(offset).neg().exp());
  const other = (chance: Sym): Sym => half.mul(2).sub(chance);
  const behind = beyond(back);
  const first = back.gt(0).where(other(behind), behind);
  const last = beyond(out);
  const u = uniform64(stream, shape);
  const chance = u.mul(first.sub(last)).add(last);

  // One Newton step on the same fitted tail that gave the ends, so that its own error cancels.
  const log = chance.minimum(other(chance)).maximum(Number.MIN_VALUE).log();
  const z = roughTailPoint(distance.mul(distance).mul(0.5).sub(log));
  const guess = z.sub(distance);
  const scaled = scaledTail(distance.add(guess));
  const error = fall(guess).add(log).sub(scaled.log());
  const offset = guess.sub(error.mul(scaled).mul(ROOT_TAU));

  const width = back.add(out);
  const flat = width.mul(distance.add(1)).lt(FLAT);
  const uniformOffset = u.mul(width).sub(back);
  const signedOffset = chance.gt(half).where(offset.neg(), offset);
  const outward = flat.where(uniformOffset, signedOffset);
  return outward.mul(mirrored.where(std.neg(), std)).add(anchor);
}

/**
 * The draw before it is confined, in whichever dtype the method worked. `onScale` takes a bound to
 * the normal's own scale. Far out, float32 would round that by a good part of the spread.
 */
function inverted(
  stream: Stream,
  shape: Shape,
  parameters: readonly Parameter[],
  onScale: (bound: Sym) => Sym = (bound) => bound,
): Sym {
  const [mean, std, ...ends] = lifted(stream, ...parameters);
  const [min, max] = ends.map(onScale);
  const [a, b, width] = [min.sub(mean), max.sub(mean), max.sub(min)].map((x) => x.div(std));
  if (stream.widened || drawnType(stream, ...parameters) !== "float64") {
    const z = central(stream, shape, a, b, width);
    if (z) return affine(stream.widened ? z.cast("float64") : z, std, mean);
  }
  const preciseEnds = ends.map((end) => onScale(end.cast("float64")));
  return anywhere(stream, shape, [mean, std, ...preciseEnds]);
}

/** Normal, given that it lies in `[min, max]`. Either bound may be infinite. */
export function truncatedNormal(
  stream: Stream,
  shape: Shape,
  mean: Parameter,
  std: Parameter,
  min: Parameter,
  max: Parameter,
): Sym {
  const x = inverted(stream, shape, [mean, std, min, max]);
  return confined(x, drawnType(stream, mean, std, min, max), min, max);
}

/** The exponential of a normal, given that it lies in `[min, max]`. `min` must not be negative. */
export function truncatedLogNormal(
  stream: Stream,
  shape: Shape,
  mean: Parameter,
  std: Parameter,
  min: Parameter,
  max: Parameter,
): Sym {
  const x = inverted(stream, shape, [mean, std, min, max], (end) => end.log().maximum(LOG_ZERO));
  return confined(x.exp(), drawnType(stream, mean, std, min, max), min, max);
}
