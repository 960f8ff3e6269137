/** The shocks that drive a model: standard normal, or those of its `noise` parameter. */
import type * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { Sequence } from "../params.ts";
import { widened } from "../precision.ts";

/** A generator of shocks, or null for standard normal ones. */
export type Noise = Generator<"sequence"> | null;

export function noiseParameter(what = "the shocks e"): z.ZodType<Noise> {
  return Sequence.nullable().default(null).describe(`${what}; standard normal by default`);
}

/** The frame that begins `lead` steps before the first step of `at`. */
export function earlier(at: Frame, lead: number): Frame {
  return at.landingOn((step) => step.sub(lead)).with({ shape: [lead + at.steps] });
}

/** The values of `noise` as floats, in a list that is empty without one. A missing shock is 0. */
export function givenShocks(at: Frame, noise: Noise): Sym[] {
  return noise ? [widened(at.of(noise), at).float().filled(0)] : [];
}
