/** The sequences and tensors that are drawn from a distribution. */
import type { Target } from "../../registry/mod.ts";
import { continuous } from "./continuous.ts";
import { discrete } from "./discrete.ts";
import { markovChain } from "./markov.ts";
import { shaped } from "./shaped.ts";

export const targets: readonly Target[] = [...continuous, ...discrete, markovChain, ...shaped];
