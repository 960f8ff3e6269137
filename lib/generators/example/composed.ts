/** Examples that are made of other generators, or of data in the config. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { knownValue } from "../../graph/mod.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import {
  Example,
  flag,
  mapOf,
  shape,
  tensor,
  TensorGenerator,
  TimeSeries,
  Transformer,
} from "../params.ts";
import { givenFields } from "../vanilla.ts";

/** A field has one shape throughout a file, so its length is drawn once a run. */
function drawnLength(seqLen: Generator<"tensor">, at: Frame): number {
  const drawn = at.oncePerRun().with({ shape: [] }).of(seqLen).filled();
  const value = knownValue(drawn) ?? Number(at.trace.evaluate(drawn).data[0]);
  demand(
    value >= 1 && value < Infinity,
    "seq_len",
    `must give a length of at least 1, got ${value}`,
  );
  return Math.trunc(value);
}

export const composed: readonly GeneratorTarget[] = [
  startorch("example", "tensor")("TensorExampleGenerator", {
    doc: "A field for each of `generators`",
    params: () => ({
      generators: mapOf(TensorGenerator),
      size: shape.prefault([]).describe("The shape of one example in every field"),
    }),
    example: { generators: { value: { _target_: "startorch.tensor.RandUniform" } } },
    build: ({ generators, size }, at) =>
      new Map([...generators].map(([name, field]) => [name, at.with({ shape: size }).of(field)])),
  }),
  startorch("example", "timeseries")("TimeSeriesExampleGenerator", {
    doc: "A time series as each example",
    params: () => ({
      generators: TimeSeries,
      seq_len: TensorGenerator.describe("Gives the number of steps, once a run"),
    }),
    example: { seq_len: { _target_: "startorch.tensor.RandInt", low: 4n, high: 9n } },
    build: ({ generators, seq_len }, at) =>
      at.with({ shape: [drawnLength(seq_len, at)] }).of(generators),
  }),
  startorch("example", "concatenate")("Concatenate", {
    doc: "The fields of all `generators`; of two with one name, the later is kept",
    params: () => ({ generators: z.array(Example).min(1) }),
    build: ({ generators }, at) =>
      new Map(generators.flatMap((generator) => [...at.of(generator)])),
  }),
  startorch("example", "transform")("TransformExampleGenerator", {
    doc: "The examples of `generator`, through `transformer`",
    params: () => ({ generator: Example, transformer: Transformer }),
    build: ({ generator, transformer }, at) => at.of(transformer, at.of(generator)),
  }),
  startorch("example", "cache")("Cache", {
    doc: "The first batch of `generator`, as every batch",
    params: () => ({
      generator: Example,
      deepcopy: flag.default(false).describe("Has no effect: batches never share memory"),
    }),
    build: ({ generator }, at) => at.everyBatchAlike().of(generator),
  }),
  startorch("example", "vanilla")("VanillaExampleGenerator", {
    doc: "The first `batch_size` rows of each field of `data`, as every batch",
    params: () => ({ data: mapOf(tensor) }),
    example: { data: { value: [0.5, 1.5, 2.5, 3.5], label: [0n, 1n, 1n, 0n] } },
    build: ({ data }, at) => givenFields(data, at),
  }),
];
