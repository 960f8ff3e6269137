import { type GeneratorTarget, startorch } from "../define.ts";
import { sineOf } from "../math/operations.ts";
import { Sequence } from "../params.ts";

export const sineWave: GeneratorTarget = startorch("sequence", "wave")("SineWave", {
  doc: "amplitude * sin(2π * frequency * value + phase)",
  params: () => ({ value: Sequence, frequency: Sequence, phase: Sequence, amplitude: Sequence }),
  build: ({ value, frequency, phase, amplitude }, at) =>
    sineOf(at.of(value), at.of(frequency), at.of(phase), at.of(amplitude), at),
});
