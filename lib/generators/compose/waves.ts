/** Waves with corners, between -amplitude and amplitude, that take what `SineWave` takes. */
import { commonType, full, type Sym } from "../../graph/mod.ts";
import { turns } from "../../ops/wave.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { aligned } from "../math/operations.ts";
import { checkWave, cycleOf, isFormula, waveParams } from "../sequence/cycle.ts";
import type { Varying } from "../varying.ts";

/** A frequency of 0.1 is not exact. Without this slack it could move an edge by a whole step. */
const SLACK = 1e-9;

/** `shape` takes the place in the cycle, from 0 up to 1, and gives a value from -1 to 1. */
function wave(name: string, doc: string, shape: (place: Sym) => Sym): GeneratorTarget {
  return defineGenerator("sequence", `datagen.${name}`, {
    doc,
    params: waveParams,
    check: checkWave,
    example: { period: 24 },
    build(params, at): Sym {
      const { time, frequency } = cycleOf(params, at);
      const traced = (x: Varying): Sym =>
        typeof x === "number" ? full([at.rows, at.steps], x, "float64") : at.of(x);
      const operands = aligned(time, frequency, traced(params.phase), traced(params.amplitude));
      const [x, rate, angle, height] = operands;
      // Only targets have a say in the dtype.
      const given = [params.value, params.frequency, params.phase, params.amplitude];
      const generated = operands.filter((_, i) =>
        typeof given[i] === "object" && !isFormula(given[i])
      );
      const dtype = commonType([full([], 0, at.float), ...generated]);
      const shift = angle.cast("float64").div(2 * Math.PI).add(SLACK);
      const total = turns(x, rate).add(shift);
      const place = total.sub(total.floor()).within(0, 1);
      return shape(place).cast(dtype).mul(height.cast(dtype));
    },
  });
}

export const waves: readonly GeneratorTarget[] = [
  wave(
    "SquareWave",
    "`amplitude` for the first half of each cycle, then its negative",
    (place) => place.lt(0.5).cast("float32").mul(2).sub(1),
  ),
  wave(
    "SawtoothWave",
    "A ramp from -amplitude to amplitude over each cycle",
    (place) => place.mul(2).sub(1 + 2 * SLACK).within(-1, 1),
  ),
  wave(
    "TriangleWave",
    "Straight ramps between the peaks and troughs of the sine wave",
    (place) => place.sub(0.25 + SLACK).abs().sub(0.5).abs().mul(4).sub(1).within(-1, 1),
  ),
];
