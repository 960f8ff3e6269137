/**
 * Some of the values of `normal(stream, [count])`, for an even `count`. That gives the cosines of all
 * its pairs, and then their sines. The values that are not taken stay random bits.
 */
import { Sym } from "../../graph/mod.ts";
import type { Stream } from "../../random/mod.ts";

/** Box and Muller's transform, of those words of each of `pairs` that `pick` takes. */
function picked(stream: Stream, pairs: number, pick: (words: Sym) => Sym, isSine: Sym): Sym {
  const words = (label: string, width: number): Sym =>
    pick(stream.split(label).bits([pairs], width)).cast("float32");
  const radius = words("radius", 31).add(0.5).mul(2 ** -31).log().mul(-2).sqrt();
  const turned = words("angle", 24).sub(isSine.cast("float32").mul(2 ** 22));
  return turned.mul(2 * Math.PI * 2 ** -24).cos().mul(radius);
}

/** The values at `places` of each row. */
export function normalAt(stream: Stream, count: number, places: Sym): Sym {
  const pairs = count / 2;
  const isSine = places.ge(pairs);
  const pair = places.sub(isSine.cast("int64").mul(pairs));
  return picked(stream, pairs, (words) => words.take(pair, 1), isSine);
}

/** `words`, of which only the equal runs that are `wanted` (bool `[runs]`) need be drawn. */
function onlyWanted(words: Sym, wanted: Sym): Sym {
  const input = words.node.op === "Reshape" ? words.node.inputs[0] : words.node;
  if (!input.source) return words;
  return new Sym({ ...input, wanted: wanted.node }).reshape(words.shape);
}

/**
 * Where each row is an even number of runs of `length`, a multiple of 4: those `chosen`, counted
 * over all rows. They must be among those that are `wanted`, which is bool `[rows, runs]`.
 */
export function normalRuns(stream: Stream, wanted: Sym, length: number, chosen: Sym): Sym {
  const [, runs] = wanted.shape;
  const half = runs / 2;
  const ofPairs = wanted.slice(1, 0, half).or(wanted.slice(1, half)).reshape([-1]);
  const isSine = chosen.fmod(runs).ge(half);
  const run = chosen.quotient(runs).mul(half).add(chosen.fmod(half));
  const pick = (words: Sym): Sym => onlyWanted(words, ofPairs).reshape([-1, length]).take(run, 0);
  return picked(stream, half * length, pick, isSine.unsqueeze(-1));
}
