/** Swings that die down. */
import type { Sym } from "../../graph/mod.ts";
import { mean } from "../../ops/totals.ts";
import type { GeneratorTarget } from "../define.ts";
import { fraction, nonNegative } from "../params.ts";
import { widened } from "../precision.ts";
import { complement, drawnByDefault } from "../priors/draws.ts";
import { augmentation } from "./define.ts";

/** Never 0, so that an infinite value stays what it is. */
const LEAST_SHARE = 1e-20;

export const damping: GeneratorTarget[] = augmentation("Damping", {
  doc: "Shrinks a row's swings around its mean, from some step on",
  params: () => ({
    start: drawnByDefault(nonNegative, "the last step at full size"),
    half_life: drawnByDefault(nonNegative, "the steps in which half of the loss comes"),
    floor: drawnByDefault(fraction, "the share of a swing that stays"),
  }),
  change(params, draws, { x, length }): Sym {
    const { at } = draws;
    const span = length.cast(at.float);
    const start = draws.givenOr("start", params.start, draws.uniform("start", 0, 0.8).mul(span));
    const usual = draws.logUniform("half life", 0.02, 0.5).mul(span);
    const halfLife = draws.givenOr("half_life", params.half_life, usual).maximum(1e-9);
    const floor = draws.givenOr("floor", params.floor, draws.uniform("floor", 0.05, 0.6), 0, 1);
    const halvings = at.time().cast(at.float).sub(start).div(halfLife).clamp(0, 60);
    const lost = complement(halvings.mul(-Math.LN2).exp()).mul(complement(floor));

    const values = widened(x, at).float();
    const inRow = at.time(3).lt(span.unsqueeze(2));
    const isFinite = values.abs().lt(Infinity);
    const isKnown = at.length ? isFinite.and(inRow) : isFinite;
    // Sums are quickest along the last axis.
    const lines = values.maskedWhere(isKnown.not()).moveAxis(1, 2).reshape([-1, at.steps]);
    const middle = mean(lines, 1).filled(0).reshape([at.rows, 1, -1]);
    const stays = complement(lost).maximum(LEAST_SHARE).unsqueeze(2);
    return values.mul(stays).add(middle.mul(lost.unsqueeze(2)));
  },
});
