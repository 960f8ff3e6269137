/** The `_init_` factories of sequences that have a rate. */
import type { Sym } from "../../graph/mod.ts";
import { type Parameter, type Stream, uniformBetween } from "../../random/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { DOMAINS } from "./domains.ts";
import { declared, demandOrder, type Factories } from "./forms.ts";

type Sampler = (stream: Stream, shape: Shape, rate: Parameter) => Sym;

export function fixedRate(sampler: Sampler): Factories[string] {
  return declared("sequence", {
    doc: "One rate throughout",
    params: () => ({ rate: DOMAINS.positive.schema().default(1) }),
    sample: ({ rate }, stream, shape) => sampler(stream, shape, rate),
  });
}

/** A range may start at 0 even for a `positive` rate, which is then drawn just above it. */
export function uniformRate(
  sampler: Sampler,
  domain: "positive" | "nonNegative",
): Factories[string] {
  return declared("sequence", {
    doc: "A uniform rate for each row and feature, the same at every step",
    params: () => ({
      min_rate: DOMAINS.nonNegative.schema().default(0.01),
      max_rate: DOMAINS[domain].schema().default(1),
    }),
    check: (params) => demandOrder(params, "min_rate", "max_rate"),
    sample({ min_rate, max_rate }, stream, shape): Sym {
      const aboveZero = domain === "positive" ? max_rate * 2 ** -25 : 0;
      const low = min_rate || aboveZero;
      const rate = uniformBetween(stream.split("rate"), shape.with(0, 1), low, max_rate);
      return sampler(stream, shape, rate);
    },
  });
}
