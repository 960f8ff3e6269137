/** Generators of several named sequences. */
import * as z from "zod";
import type { Target } from "../../registry/mod.ts";
import { multinomialChoice } from "../compose/choice.ts";
import { startorch } from "../define.ts";
import type { Fields } from "../kinds.ts";
import {
  mapOf,
  Sequence,
  shape,
  tensor,
  TensorGenerator,
  TimeSeries,
  Transformer,
} from "../params.ts";
import { exampleSteps, givenFields, givenSteps } from "../vanilla.ts";
import { merge, mixed } from "./interleave.ts";

export const targets: readonly Target[] = [
  startorch("timeseries", "sequence")("SequenceTimeSeries", {
    className: "SequenceTimeSeriesGenerator",
    doc: "A field for each sequence generator",
    params: () => ({ generators: mapOf(Sequence) }),
    example: { generators: { value: Sequence.meta()!.example } },
    build: ({ generators }, at) => new Map([...generators].map(([name, x]) => [name, at.of(x)])),
  }),
  startorch("timeseries", "tensor")("TensorTimeSeries", {
    className: "TensorTimeSeriesGenerator",
    doc: "A field of shape `(batch_size, seq_len, *size)` for each tensor generator",
    params: () => ({ generators: mapOf(TensorGenerator), size: shape.prefault([]) }),
    example: { generators: { value: TensorGenerator.meta()!.example } },
    build({ generators, size }, at): Fields {
      const frame = at.with({ shape: [at.steps, ...size], length: at.length });
      return new Map([...generators].map(([name, x]) => [name, frame.of(x)]));
    },
  }),
  startorch("timeseries", "vanilla")("VanillaTimeSeriesGenerator", {
    doc: "The first `batch_size` rows and `seq_len` steps of each field of `data`, in every batch",
    params: () => ({ data: mapOf(tensor) }),
    example: { data: { value: exampleSteps() } },
    build: ({ data }, at) => givenFields(data, at, givenSteps),
  }),
  startorch("timeseries", "concatenate")("Concatenate", {
    doc: "The fields of all of `generators`; of two with one name, the later is kept",
    params: () => ({ generators: z.array(TimeSeries).min(1) }),
    build: ({ generators }, at) => new Map(generators.flatMap((x) => [...at.of(x)])),
  }),
  startorch("timeseries", "transform")("TransformTimeSeriesGenerator", {
    doc: "`generator` passed through a transformer",
    params: () => ({ generator: TimeSeries, transformer: Transformer }),
    build: ({ generator, transformer }, at) => at.of(transformer, at.of(generator)),
  }),
  multinomialChoice("timeseries", "generators", TimeSeries),
  merge,
  mixed,
];
