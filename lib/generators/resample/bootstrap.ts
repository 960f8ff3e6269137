/** New series that have the trend and seasons of others, and their remainder in another order. */
import * as z from "zod";
import { apply, full, iota, type Sym } from "../../graph/mod.ts";
import { sort } from "../../ops/sort.ts";
import { uniform64 } from "../../random/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { withoutPadding } from "../compose/lengths.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { count, Sequence } from "../params.ts";
import { fromLines } from "../series.ts";
import { trendAndSeasons } from "./decompose.ts";
import { calendarPeriods } from "./seasons.ts";
import { type Support, supportOf } from "./smooth.ts";

export const BOOTSTRAP = "datagen.Bootstrap";

/** The observed values of `x` in blocks of `block`, from random places. The last wraps to the first. */
function resampled(x: Sym, { observed }: Support, block: Sym, draws: Sym): Sym {
  const steps = x.shape[1];
  const step = iota(steps, 1).broadcastTo(x.shape);
  const seen = observed.cumsum(1);
  const total = seen.slice(1, -1).maximum(1);
  const rank = observed.where(seen.sub(1), seen.slice(1, -1).add(step).sub(seen));
  const stepOfRank = apply("ScatterElements", [step, rank, step], step, { axis: 1 });

  // The first block is cut short at random, so that the seams fall anywhere.
  const shifted = rank.add(draws.slice(1, 0, 1).mul(block).cast("int64"));
  const draw = draws.takeAlong(shifted.quotient(block).add(1).minimum(steps), 1);
  const picked = draw.mul(total).cast("int64").add(shifted.fmod(block)).fmod(total);
  return x.takeAlong(stepOfRank.takeAlong(picked, 1), 1);
}

/** `made`, with 0 at its lowest steps, as many as `source` has zeros. No other is under its least. */
function withZerosOf(source: Sym, made: Sym, { observed }: Support): Sym {
  const zeros = observed.and(source.eq(0)).sum(1);
  const step = iota(made.shape[1], 1).broadcastTo(made.shape);
  const { indices } = sort(observed.where(made, Infinity), 1);
  const rank = apply("ScatterElements", [step, indices, step], step, { axis: 1 });
  const least = source.gt(0).where(source, Infinity).min(1);
  return zeros.gt(0).where(rank.lt(zeros).where(0, made.maximum(least)), made);
}

/** `made`, whole in the lines where `source` is. Those with no negative value keep their zeros. */
function likeSource(made: Sym, source: Sym, support: Support): Sym {
  const unsigned = withZerosOf(source, made, support);
  const bounded = source.min(1).ge(0).where(unsigned.le(0).where(0, unsigned), made);
  return source.sub(source.round()).abs().max(1).eq(0).where(bounded.round(), bounded);
}

export const bootstrap: GeneratorTarget = defineGenerator("sequence", BOOTSTRAP, {
  doc: "The trend and seasons of `generator`, plus its remainder resampled in blocks",
  params: () => ({
    generator: Sequence.describe("the source, loaded or generated"),
    period: z.union([count, z.array(count)]).nullable().default(null).describe(
      "the steps of each season, or 1 for none; by default found from the frequency and the data",
    ),
    block_length: count.nullable().default(null)
      .describe("the steps of a block; by default the square root of the series' length"),
    trend_length: count.min(3).nullable().default(null)
      .describe("the steps over which the trend is smooth; by default twice that root"),
  }),
  build({ generator, period, block_length, trend_length }, at): Sym {
    at.trace.spanning = true;
    const source = at.of(generator);
    const { shape } = source;
    if (sizeOf(shape) === 0) return source;
    const features = sizeOf(shape.slice(2));
    const asLines = (x: Sym): Sym => x.moveAxis(1, -1).reshape([-1, at.steps]);
    const given = asLines(withoutPadding(source, at).cast("float64").filled());
    const support = supportOf(given.abs().lt(Infinity));
    const lines = support.observed.where(given, 0);

    const root = support.length.cast("float64").sqrt().cast("int64");
    const stated = (steps: number | null): Sym | undefined =>
      steps === null ? undefined : full(root.shape, BigInt(steps));
    const known = period === null ? calendarPeriods(at) : [period].flat();
    const periods = { known: known.toSorted((a, b) => a - b), search: period === null };
    const width = stated(trend_length) ?? root.mul(2).add(1).maximum(5);
    const kept = trendAndSeasons(lines, support, periods, width);

    // The features of a row take the same blocks, which keeps what they have in common.
    const draws = uniform64(at.random, [1, at.steps + 1])
      .broadcastTo([at.rows, features, at.steps + 1]).reshape([-1, at.steps + 1]);
    const remainder = resampled(lines.sub(kept), support, stated(block_length) ?? root, draws);
    const made = support.observed.where(likeSource(kept.add(remainder), lines, support), given);
    const values = fromLines(made, shape);
    const plain = source.mask ? source.mask.where(0, values) : values;
    const typed = source.dtype === "bool"
      ? plain.ge(1)
      : plain.cast(isFloat(source.dtype) ? source.dtype : "int64");
    return source.mask ? typed.maskedWhere(source.mask) : typed;
  },
});
