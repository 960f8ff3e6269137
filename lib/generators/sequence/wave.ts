import { full, type Sym } from "../../graph/mod.ts";
import { checkWave, cycleOf, isFormula, waveParams } from "./cycle.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { sineOf } from "../math/operations.ts";
import { Sequence } from "../params.ts";
import type { Varying } from "../varying.ts";

const UNIFORM = Sequence.meta()!.example;

export const sineWave: GeneratorTarget = startorch("sequence", "wave")("SineWave", {
  doc: "amplitude * sin(2π * frequency * value + phase)",
  params: waveParams,
  check: checkWave,
  example: { value: UNIFORM, frequency: UNIFORM, phase: UNIFORM, amplitude: UNIFORM },
  build(params, at): Sym {
    const { time, frequency } = cycleOf(params, at);
    const traced = (x: Varying): Sym =>
      typeof x === "number" ? full([at.rows, at.steps], x, at.float) : at.of(x);
    const wave = sineOf(time, frequency, traced(params.phase), traced(params.amplitude), at);
    return isFormula(params.value) ? wave.cast(at.float) : wave;
  },
});
