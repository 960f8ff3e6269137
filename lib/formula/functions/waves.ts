/** Sines and cosines that keep their phase however far their angle has run. */
import { iota, lift, type Sym } from "../../graph/mod.ts";
import { sine, turns } from "../../ops/wave.ts";
import type { Context } from "../context.ts";
import { aligned, type Float, floatOf, type Line, RANK, type Value, wideOf } from "../value.ts";

const TURN = 2 * Math.PI;

/** The float64 `angle` less its whole turns, as `dtype`. */
function reduced(angle: Sym, dtype: Float): Sym {
  return turns(angle, lift(1 / TURN, "float64")).mul(TURN).cast(dtype);
}

/** `amplitude * sin(line)`, made as `SineWave` makes it. */
function waveOf(line: Line, amplitude: Sym, steps: number): Value {
  const dtype = amplitude.dtype as Float;
  const parts = [
    iota(steps, 1, RANK),
    line.slope.div(TURN),
    reduced(line.offset, dtype),
    amplitude,
  ];
  const [time, frequency, phase, height] = aligned(parts);
  const scaled = (factor: Sym): Value => {
    const [a, b] = aligned([amplitude, factor.cast(dtype)]);
    return waveOf(line, a.mul(b), steps);
  };
  return { sym: sine(time, frequency, phase, height), scaled };
}

/** `wave` of `angle`. `lead` is the angle by which it is ahead of the sine, if it is one. */
export function periodic(angle: Value, at: Context, wave: (x: Sym) => Sym, lead?: number): Value {
  const { line, exact, steady, grows } = angle;
  const dtype = floatOf([angle], at.float);
  if (line && !exact && lead !== undefined) {
    return waveOf({ ...line, offset: line.offset.add(lead) }, lift(1, dtype), at.host.steps);
  }
  const near = grows ? reduced(wideOf(angle), dtype) : angle.sym.cast(dtype);
  return { sym: wave(near), exact, steady };
}
