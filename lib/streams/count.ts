import { InputError } from "../errors.ts";

/** A whole number, `Infinity`, or a range `[min, max]` to draw from, both ends included. */
export type Count = number | readonly [min: number, max: number];

/** The option of every factory that draws a count or a choice. */
export interface Seeded {
  /** Fixes the draws of the factory's first call, its second, and so on. Default: a random one. */
  readonly seed?: number | bigint;
}

/** Draws a whole number from 0 up to, but not including, `limit`. */
export type Draw = (limit: number) => number;

/** SplitMix64, as published by Steele, Lea and Flood. */
export function splitMix64(seed: bigint): () => bigint {
  let state = seed;
  return (): bigint => {
    state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
    const a = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    const b = BigInt.asUintN(64, (a ^ (a >> 27n)) * 0x94d049bb133111ebn);
    return b ^ (b >> 31n);
  };
}

/**
 * Deals a random stream of its own to each call of a factory, so that the order in which its
 * iterators are read changes nothing.
 */
export function dealer({ seed }: Seeded): () => Draw {
  if (typeof seed === "number" && !Number.isInteger(seed)) {
    throw new InputError(`seed must be a whole number, not ${seed}`);
  }
  const firstSeed = seed ?? crypto.getRandomValues(new BigUint64Array(1))[0];
  const nextSeed = splitMix64(BigInt(firstSeed));
  return (): Draw => {
    const next = splitMix64(nextSeed());
    // The 64 bits are a fraction of 1, which is scaled to the limit.
    return (limit: number): number => Number((next() * BigInt(limit)) >> 64n);
  };
}

/** Refuses a count below `least`, a fraction, and a range that is endless or upside down. */
export function checkCount(name: string, count: Count, least = 0): void {
  const whole = (value: number): boolean => Number.isSafeInteger(value) && value >= least;
  if (!Array.isArray(count)) {
    if (count === Infinity || whole(count as number)) return;
    throw new InputError(`${name} must be a whole number of at least ${least}, not ${count}`);
  }
  if (count.length === 2 && count.every(whole) && count[0] <= count[1]) return;
  throw new InputError(
    `${name} must be whole numbers [min, max] with ${least} <= min <= max, not [${count}]`,
  );
}

export function drawCount(count: Count, draw: Draw): number {
  if (typeof count === "number") return count;
  const [min, max] = count;
  return min + draw(max - min + 1);
}
