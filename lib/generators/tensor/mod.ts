/** Tensor generators that are not samplers, and tensor transformers. */
import type { Target } from "../../registry/mod.ts";
import { multinomialChoice } from "../compose/choice.ts";
import { functionTransformers } from "../math/functions.ts";
import { mathGenerators } from "../math/generators.ts";
import { TensorGenerator } from "../params.ts";
import { fullTensor } from "./full.ts";
import { transformers } from "./transformers.ts";

export const targets: readonly Target[] = [
  fullTensor,
  ...mathGenerators("tensor"),
  multinomialChoice("tensor", "generators", TensorGenerator),
  ...functionTransformers(),
  ...transformers,
];
