/** Generators of several named sequences. */
import type { Target } from "../../registry/mod.ts";
import { startorch } from "../define.ts";
import { mapOf, Sequence } from "../params.ts";

export const targets: readonly Target[] = [
  startorch("timeseries", "sequence")("SequenceTimeSeries", {
    className: "SequenceTimeSeriesGenerator",
    doc: "A field for each sequence generator",
    params: () => ({ generators: mapOf(Sequence) }),
    example: { generators: { value: Sequence.meta()!.example } },
    build: ({ generators }, at) => new Map([...generators].map(([name, x]) => [name, at.of(x)])),
  }),
];
