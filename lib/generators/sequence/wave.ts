import { full, type Sym } from "../../graph/mod.ts";
import { checkWave, cycleOf, isFormula, waveParams } from "./cycle.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { sineOf } from "../math/operations.ts";
import type { Varying } from "../varying.ts";

export const sineWave: GeneratorTarget = startorch("sequence", "wave")("SineWave", {
  doc: "amplitude * sin(2π * frequency * value + phase)",
  params: waveParams,
  check: checkWave,
  example: { period: 24, phase: "per_series(uniform(0, 2 * pi))" },
  build(params, at): Sym {
    const { time, frequency } = cycleOf(params, at);
    const traced = (x: Varying): Sym =>
      typeof x === "number" ? full([at.rows, at.steps], x, at.float) : at.of(x);
    const wave = sineOf(time, frequency, traced(params.phase), traced(params.amplitude), at);
    return isFormula(params.value) ? wave.cast(at.float) : wave;
  },
});
