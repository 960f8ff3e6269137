import type { Sym } from "../../graph/mod.ts";
import type { Stream } from "../../random/mod.ts";

/**
 * `normal(stream, [count]).take(places, 1)` for an even `count`. The values that are not taken stay
 * random bits, which spares most of the memory.
 */
export function normalAt(stream: Stream, count: number, places: Sym): Sym {
  // `normal` gives the cosines of all its pairs, and then their sines.
  const pairs = count / 2;
  const isCosine = places.lt(pairs);
  const pair = places.sub(isCosine.not().cast("int64").mul(pairs));
  const words = (label: string, width: number): Sym =>
    stream.split(label).bits([pairs], width).take(pair, 1).cast("float32");
  const radius = words("radius", 31).add(0.5).mul(2 ** -31).log().mul(-2).sqrt();
  const angle = words("angle", 24).mul(2 * Math.PI * 2 ** -24);
  return isCosine.where(angle.cos(), angle.sin()).mul(radius);
}
