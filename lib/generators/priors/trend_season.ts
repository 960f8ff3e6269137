/** Compositions of a trend, a season and an irregular part. */
import { concat, type Sym } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { fraction, nonNegative } from "../params.ts";
import { varying } from "../varying.ts";
import { cyclesOf, divided, periodOf, periodParameter } from "./cycles.ts";
import { complement, drawnByDefault, Draws } from "./draws.ts";
import { compounded, drift, redNoise, slowPath } from "./paths.ts";
import { atPhases, profile, seasonSize } from "./profile.ts";

const WEEK = 7;

/** Normal shocks, of which a few in some rows are several times as large. */
function heavyTailed(draws: Draws, label: string): Sym {
  const { steps } = draws.at;
  const rate = draws.sometimes(
    `${label} tails`,
    0.5,
    draws.logUniform(`${label} rate`, 0.004, 0.06),
  );
  const size = draws.uniform(`${label} size`, 1, 6);
  const isLarge = draws.chance(`${label} large`, rate, steps).cast(draws.at.float);
  return draws.normal(label, steps).mul(isLarge.mul(size).add(1));
}

/** A level that wanders and shifts, on a slope that bends. `shock` is the level's usual step. */
function trendOf(draws: Draws, period: Sym, shock: Sym): Sym {
  const { at } = draws;
  // The more time a step spans, the more of its change is trend.
  const pace = period.gt(1).where(
    period.sqrt().reciprocal().mul(1.6),
    draws.logUniform("pace", 0.3, 2),
  );
  const persistence = complement(draws.logUniform("slope damping", 0.02, 0.5));
  const bend = draws.logUniform("bend", 0.05, 0.8).mul(pace);
  const slope = redNoise(draws, "slope", persistence, at.steps).mul(bend);
  const reverts = draws.chance("reverts", period.gt(12).where(0.8, 0.3));
  const kept = complement(reverts.where(draws.logUniform("reversion", 0.01, 0.3), 0));
  const level = linearRecurrence(heavyTailed(draws, "level").mul(shock).add(slope), kept);
  const steady = drift(draws, pace).mul(period.gt(12).where(0.2, 1));
  return level.add(at.time().cast(at.float).mul(steady));
}

/** `[rows, 7]`: how far each day of a week falls short of a full one. The last two fall the most. */
function weekOf(draws: Draws): Sym {
  const workdays = draws.normal("workdays", WEEK - 2).mul(
    draws.logUniform("unevenness", 0.02, 0.2),
  );
  const sixth = draws.uniform("sixth day", 0.3, 1.1);
  return concat([workdays, sixth, draws.uniform("seventh day", 0.9, 1.1)], 1);
}

/** A season of about variance 1, whose size and shape drift, and which is lower at weekends. */
function seasonOf(draws: Draws, period: Sym, weekend: Sym, evolution: Sym): Sym {
  const { at } = draws;
  const cycles = cyclesOf(at, period, draws.uniform("offset", 0, WEEK).mul(period).floor());
  const shape = profile(draws, "shape", period);
  const usual = atPhases(shape, period, cycles);
  const other = atPhases(profile(draws, "other shape", period), period, cycles);
  const memory = period.mul(draws.logUniform("memory", 4, 40));
  const size = slowPath(draws, "size", memory).mul(evolution).exp();
  const dip = weekOf(draws).mul(weekend).takeAlong(divided(cycles.cycle, WEEK).phase, 1);
  const floor = shape.min(1).sub(draws.uniform("night dip"));
  const blend = slowPath(draws, "blend", memory).mul(evolution)
    .add(dip.mul(draws.uniform("weekend shape", 0, 0.6)));
  return usual.sub(usual.sub(floor).mul(dip)).add(other.mul(blend)).mul(size);
}

export const trendSeasonPrior: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.TrendSeasonPrior",
  {
    doc: "A drifting trend, an evolving season and noise, composed afresh for each row",
    params: () => ({
      period: periodParameter(),
      trend: varying(nonNegative).default(1).describe("a factor on the drawn trend"),
      season: varying(nonNegative).default(1).describe("a factor on the drawn season"),
      noise: varying(nonNegative).default(1).describe("a factor on the drawn noise"),
      evolution: drawnByDefault(fraction, "how far the season's size and shape drift"),
      weekend: drawnByDefault(fraction, "how far the season falls in two cycles of each seven"),
      multiplicative: varying(fraction).default(0.3).describe("the chance that the parts multiply"),
    }),
    build(params, at): Sym {
      const draws = new Draws(at);
      const period = periodOf(draws, params.period);
      const isDay = [24, 48, 96].map((steps) => period.eq(steps)).reduce((a, b) => a.or(b));
      const depth = draws.sometimes("has weekends", 0.8, draws.uniform("weekend", 0.1, 0.8));
      const weekend = draws.givenOr("weekend", params.weekend, isDay.where(depth, 0), 0, 1);
      const usual = draws.logUniform("evolution", 0.015, 0.3);
      const evolution = draws.givenOr("evolution", params.evolution, usual, 0, 1);

      // The level's shocks and the noise share a variance of 1.
      const ratio = draws.logUniform("noise ratio", 0.15, 10).mul(period.gt(1).where(1, 0.5));
      const shock = ratio.mul(ratio).add(1).sqrt().reciprocal();
      const trend = trendOf(draws, period, shock).mul(draws.given("trend", params.trend));
      const size = period.gt(1).where(seasonSize(draws, period), 0)
        .mul(draws.given("season", params.season));
      const season = seasonOf(draws, period, weekend, evolution).mul(size);
      const spells = slowPath(draws, "spells", draws.logUniform("spell length", 30, 300));
      const spread = spells.mul(draws.uniform("spell size", 0, 0.4)).exp()
        .mul(ratio.mul(shock).mul(draws.given("noise", params.noise)));
      const sum = trend.add(season).add(heavyTailed(draws, "noise").mul(spread));

      const chosen = draws.chance(
        "multiplies",
        draws.given("multiplicative", params.multiplicative, 0, 1),
      );
      const rate = draws.logUniform("rate", 0.05, 0.5).div(size.add(3));
      return compounded(sum, chosen, rate).unsqueeze(2);
    },
  },
);
