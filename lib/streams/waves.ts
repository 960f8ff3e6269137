import { InputError } from "../errors.ts";
import { checkedOptions } from "../options.ts";
import { checkCount, type Count, dealer, type Draw, drawCount, type Seeded } from "./count.ts";
import { type Factory, factory } from "./factory.ts";

/** Where a wave starts, and how long it goes on. */
export interface WaveOptions extends Seeded {
  /** Where in the cycle to start, in cycles: 0.25 is a quarter of the way in. Default 0. */
  readonly offset?: number;
  /** Default `Infinity`. */
  readonly cycles?: Count;
}

/** An offset such as 1/3 is not exact. Without this it could move a wave's edge by a whole step. */
function snap(steps: number): number {
  const whole = Math.round(steps);
  return Math.abs(steps - whole) < 1e-9 ? whole : steps;
}

/**
 * Samples `shape`, a function of the phase in [0, 1), at `steps` even steps a cycle.
 * A range of steps is drawn anew for each cycle.
 */
export function wave<T>(
  shape: (phase: number) => T,
  steps: Count,
  options: WaveOptions = {},
): Factory<T> {
  const { offset = 0, cycles = Infinity } = checkedOptions(options, "offset", "cycles", "seed");
  checkCount("steps", steps, 1);
  checkCount("cycles", cycles);
  if (steps === Infinity) throw new InputError("steps must be finite");
  if (!Number.isFinite(offset)) throw new InputError(`offset must be finite, not ${offset}`);
  const start = offset - Math.floor(offset);
  const deal = dealer(options);

  function* sample(draw: Draw): Generator<T> {
    for (let left = drawCount(cycles, draw); left > 0; left--) {
      const length = drawCount(steps, draw);
      const shift = snap(start * length);
      for (let step = 0; step < length; step++) {
        const place = (step + shift) % length;
        yield shape(place / length);
      }
    }
  }
  return factory(() => sample(deal()));
}

/** A sine between 0 and 1 that starts at 0.5, rising. */
export function sineWave(steps: Count, options?: WaveOptions): Factory<number> {
  return wave((phase) => (1 + Math.sin(2 * Math.PI * phase)) / 2, steps, options);
}

/** 1 for the first half of a cycle, then 0. */
export function squareWave(steps: Count, options?: WaveOptions): Factory<number> {
  return wave((phase) => Number(phase < 0.5), steps, options);
}

/** A ramp from 0 towards 1, which drops back at the end of each cycle. */
export function sawtoothWave(steps: Count, options?: WaveOptions): Factory<number> {
  return wave((phase) => phase, steps, options);
}

/** Straight ramps between the peaks and troughs of `sineWave`. */
export function triangleWave(steps: Count, options?: WaveOptions): Factory<number> {
  return wave((phase) => Math.abs(2 * ((phase + 0.75) % 1) - 1), steps, options);
}
