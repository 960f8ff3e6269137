/** Waves with corners, between -amplitude and amplitude, that take what `SineWave` takes. */
import * as z from "zod";
import { commonType, full, type Sym } from "../../graph/mod.ts";
import { turns } from "../../ops/wave.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Generator } from "../generator.ts";
import { aligned } from "../math/operations.ts";
import { real, Sequence } from "../params.ts";
import { widened } from "../precision.ts";

/** A frequency of 0.1 is not exact. Without this slack it could move an edge by a whole step. */
const SLACK = 1e-9;

/** `shape` takes the place in the cycle, from 0 up to 1, and gives a value from -1 to 1. */
function wave(name: string, doc: string, shape: (place: Sym) => Sym): GeneratorTarget {
  return defineGenerator("sequence", `datagen.${name}`, {
    doc,
    params() {
      const operand = z.union([Sequence, real], "expected a number or a sequence generator");
      return {
        value: Sequence.optional().describe("The time; the index of the step if left out"),
        frequency: operand.describe("Cycles for each unit of `value`"),
        phase: operand.default(0).describe("In radians"),
        amplitude: operand.default(1),
      };
    },
    example: { frequency: 0.25 },
    build({ value, frequency, phase, amplitude }, at): Sym {
      const given = [frequency, phase, amplitude];
      const traced = (x: Generator<"sequence"> | number): Sym =>
        typeof x === "number" ? full([at.rows, at.steps], x, "float64") : at.of(x);
      const time = value ? at.of(value) : at.time(3);
      const [x, ...rest] = aligned(time, ...given.map(traced));
      const generated = rest.filter((_, i) => typeof given[i] !== "number");
      const dtype = commonType([widened(x, at).float(), ...generated]);
      const [rate, angle, height] = rest;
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
