/** Exponential smoothing: a level, a trend and a season that each error corrects. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { stacked } from "../../ops/lags.ts";
import { toLines } from "../../ops/lines.ts";
import { normal } from "../../random/mod.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, featureSize, fraction, nonNegative } from "../params.ts";
import { warnOfLostSpread } from "../precision.ts";
import { fromLines } from "../series.ts";
import { aligned, rowValueOf, valueOf, varying } from "../varying.ts";
import { givenShocks, noiseParameter } from "./shocks.ts";
import { type Form, isAdditive, smoothed } from "./smoothing.ts";

const MAX_PERIOD = 2 ** 16;
const USUAL_PERIOD = 12;
const USUAL_STD = { add: 1, mul: 0.01 };
/** The deviation of a drawn season, as a share of the level. */
const SEASON_SPREAD = 0.1;
const RATES = ["alpha", "beta", "gamma", "phi"] as const;

/** A season of `shape` for each series, centred so that it leaves the level as it is. */
function drawnSeason(form: Form | null, level: Sym, shape: Shape, at: Frame): Sym {
  const draws = normal(at.random.split("season"), shape.slice(1), SEASON_SPREAD).cast("float64");
  const centred = draws.sub(draws.sum(1).div(shape[1]));
  return form === "mul" ? centred.add(1) : centred.mul(level);
}

export const ets: GeneratorTarget = defineGenerator("sequence", "datagen.ETS", {
  doc: "Exponential smoothing, in which each error corrects a level, a trend and a season",
  params: () => ({
    error: z.enum(["add", "mul"]).default("add").describe("added, or a share of the forecast"),
    trend: z.enum(["add", "mul"]).nullable().default(null),
    seasonal: z.enum(["add", "mul"]).nullable().default(null),
    period: count.max(MAX_PERIOD).nullable().default(null)
      .describe(`the steps of a season; by default those of \`season\`, or ${USUAL_PERIOD}`),
    alpha: varying(fraction).default(0.3).describe("the share of an error that the level takes"),
    beta: varying(fraction).default(0.01).describe("the share that the trend takes"),
    gamma: varying(fraction).default(0.1).describe("the share that the season takes"),
    phi: varying(fraction).default(1).describe("below 1, damps the trend"),
    level: varying().default(100).describe("the level before the first step"),
    slope: varying().nullable().default(null)
      .describe("the trend before the first step; by default flat: 0, or 1 for `mul`"),
    season: z.array(varying()).min(1).max(MAX_PERIOD).nullable().default(null)
      .describe("the season at the first steps; by default drawn, at a tenth of the level"),
    std: varying(nonNegative).nullable().default(null)
      .describe(
        `the scale of the errors; ${USUAL_STD.add} by default, or ${USUAL_STD.mul} for \`mul\``,
      ),
    noise: noiseParameter("the errors"),
    feature_size: featureSize(),
  }),
  example: { trend: "add", seasonal: "add", period: 4, season: [-6, 0, 8, -2] },
  check({ trend, seasonal, period, slope, phi, season }): void {
    const needsTrend = "has no effect without a trend; set `trend` to add or mul";
    demand(trend !== null || slope === null, "slope", needsTrend);
    demand(trend !== null || phi === 1, "phi", needsTrend);
    if (!season) return;
    demand(seasonal !== null, "season", "has no effect unless `seasonal` is add or mul");
    demand(season.length === (period ?? season.length), "season", `must have ${period} values`);
  },
  build({ error, trend, seasonal, noise, ...params }, at): Sym {
    const [shape, std, level, slope, alpha, beta, gamma, phi, ...rest] = aligned(
      at,
      params.feature_size,
      [
        valueOf(at, params.std ?? USUAL_STD[error]),
        rowValueOf(at, params.level),
        rowValueOf(at, params.slope ?? Number(trend === "mul")),
        ...RATES.map((key) => rowValueOf(at, params[key])),
        ...givenShocks(at, noise),
        ...(params.season ?? []).map((value) => rowValueOf(at, value)),
      ],
    );
    at.require(std.ge(0), "std", "must be at least 0");
    for (const [i, rate] of [alpha, beta, gamma, phi].entries()) {
      at.require(rate.ge(0).and(rate.le(1)), RATES[i], "must be from 0 to 1");
    }
    if (sizeOf(shape) === 0) return level.cast(at.float).broadcastTo(shape);
    const season = params.season
      ? stacked(rest.slice(-params.season.length), shape)
      : drawnSeason(seasonal, level, shape.with(1, params.period ?? USUAL_PERIOD), at);
    const lined = (x: Sym): Sym => toLines(x, shape);
    const model = {
      error,
      trend,
      seasonal,
      alpha: lined(alpha),
      beta: lined(beta),
      gamma: lined(gamma),
      phi: params.phi === 1 ? undefined : lined(phi),
      level: lined(level),
      slope: lined(slope),
      season: lined(season),
    };
    const shocks = (noise ? rest[0] : normal(at.random, shape.slice(1))).cast(at.float);
    const errors = lined(shocks.mul(std.cast(at.float)).broadcastTo(shape));
    const lines = smoothed(model, errors.broadcastTo([sizeOf(shape) / at.steps, at.steps]));
    const y = fromLines(lines, shape);
    if (error === "add") warnOfLostSpread(at, "level", params.level, params.std ?? USUAL_STD.add);
    if (isAdditive(model)) return y;

    const positive = "must be greater than 0 in a multiplicative model";
    at.require(level.gt(0), "level", positive);
    if (trend === "mul") at.require(slope.gt(0), "slope", positive);
    if (seasonal === "mul" && params.season) at.require(season.gt(0), "season", positive);
    // The sum shows a NaN, which the least value may miss.
    const isSound = lines.min(1).ge(0).and(lines.sum(1).lt(Infinity)).reshape([at.rows, -1]);
    const reason = "a multiplicative model falls below 0 or overflows in {count} of the series";
    at.tally(isSound.not(), "std", reason, "lower `std` or `beta`, or damp the trend with `phi`");
    return y;
  },
});
