import * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { nonNegative, Sequence } from "../params.ts";
import { type Branch, checkWeights, choose } from "./choice.ts";
import { type Entries, entries, valuesOf } from "./entries.ts";
import { required } from "./spellings.ts";

function branchesOf(
  given: { generators?: Entries<number>; sequences?: Entries<number>; weights?: number[] },
): [string, Branch<"sequence">[]] {
  const [key, list] = required(given, "generators", "sequences");
  const weights = valuesOf(list, "weight", given.weights).map((weight) => weight ?? 1);
  checkWeights(weights, given.weights ? "weights" : key);
  return [key, list.map(({ generator }, i) => ({ generator, weight: weights[i] }))];
}

export const chooser: GeneratorTarget = defineGenerator("sequence", "datagen.Chooser", {
  doc: "One of `generators`, drawn for each row",
  params: () => ({
    generators: entries("weight", nonNegative).describe("Generators, or {generator, weight}"),
    weights: z.array(nonNegative).optional().describe("The odds of each; equal if left out"),
    sequences: entries("weight", nonNegative).describe("Another name for `generators`"),
  }),
  example: { generators: [Sequence.meta()!.example, "cumsum(normal(0, 1))"] },
  check: branchesOf,
  build(params, at): Sym {
    const [key, branches] = branchesOf(params);
    return choose(branches, at.random, at, [key]);
  },
});
