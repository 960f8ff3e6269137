/** Series that are flat but for sudden changes: spikes, which fade, and steps, which stay. */
import type { Sym } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { fraction } from "../params.ts";
import { type Varying, varying } from "../varying.ts";
import { cyclesOf, periodOf, periodParameter } from "./cycles.ts";
import { complement, drawnByDefault, Draws } from "./draws.ts";

/** Bools `[rows, steps]`: once a period in the rows that have one, and else at random. */
function events(draws: Draws, period: Sym, rate: Sym): Sym {
  const { at } = draws;
  const { phase } = cyclesOf(at, period, draws.uniform("offset").mul(period).floor());
  return phase.lt(1).and(draws.chance("events", period.gt(1).where(1, rate), at.steps));
}

function rateOf(draws: Draws, rate: Varying | null): Sym {
  return draws.givenOr("rate", rate, draws.logUniform("rate", 0.005, 0.1), 0, 1);
}

export const spikePrior: GeneratorTarget = defineGenerator("sequence", "datagen.SpikePrior", {
  doc: "Spikes from 0, periodic or at random, whose heights and decay are drawn for each row",
  params: () => ({
    period: periodParameter(),
    rate: drawnByDefault(fraction, "without a period, the chance of a spike at a step"),
    decay: drawnByDefault(fraction, "the share of a spike that is left a step later"),
    upward: varying(fraction).default(0.8).describe("the chance that a row's spikes point up"),
  }),
  build(params, at): Sym {
    const draws = new Draws(at);
    const hits = events(draws, periodOf(draws, params.period), rateOf(draws, params.rate));
    const spread = draws.logUniform("spread", 0.05, 1.5);
    const heights = draws.uniform("heights", -1, 1, at.steps).mul(spread).exp();
    const usual = draws.sometimes("fades", 0.6, draws.uniform("decay", 0.2, 0.9));
    const decay = draws.givenOr("decay", params.decay, usual, 0, 1);
    const isUp = draws.chance("upward", draws.given("upward", params.upward, 0, 1));
    const spikes = linearRecurrence(heights.mul(hits.cast(at.float)), decay);
    return spikes.mul(isUp.where(1, -1).cast(at.float)).unsqueeze(2);
  },
});

export const stepPrior: GeneratorTarget = defineGenerator("sequence", "datagen.StepPrior", {
  doc: "Levels that hold until they change at random, at once or by a ramp, drawn for each row",
  params: () => ({
    rate: drawnByDefault(fraction, "the chance of a new level at a step"),
    lag: drawnByDefault(fraction, "the share of a change that is still to come a step later"),
  }),
  build(params, at): Sym {
    const draws = new Draws(at);
    const changes = draws.chance("events", rateOf(draws, params.rate), at.steps);
    const levels = draws.uniform("levels", -1, 1, at.steps + 1);
    const held = levels.takeAlong(changes.cast("int32").cumsum(1), 1);
    const usual = draws.sometimes("ramps", 0.4, draws.uniform("lag", 0.3, 0.9));
    const lag = draws.givenOr("lag", params.lag, usual, 0, 1);
    return linearRecurrence(held.mul(complement(lag)), lag, levels.slice(1, 0, 1)).unsqueeze(2);
  },
});
