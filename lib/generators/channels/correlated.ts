import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, matmul, type Sym } from "../../graph/mod.ts";
import { normal } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { count, real, Sequence } from "../params.ts";
import { pivotedCholesky } from "../gaussian/cholesky.ts";
import { doubles } from "../series.ts";
import { widened } from "../precision.ts";

export const MAX_CHANNELS = 512;
/** How far a matrix may be from a valid one, as entries rounded by hand are. */
const SLACK = 1e-6;

/** `[channels, channels]`, whose row i is what source i adds to each channel. */
export function mixing(correlation: number | number[][], channels: number, at: Frame): Sym {
  const entry = (i: number, j: number): number => {
    if (Array.isArray(correlation)) return correlation[i][j];
    return i === j ? 1 : correlation;
  };
  const ones = new Float64Array(channels).fill(1);
  const column = (j: number): Float64Array => ones.map((_, i) => entry(i, j));
  const vectors = pivotedCholesky({ diagonal: ones, column }, SLACK / 10, channels) ?? [];
  const fits = (i: number, j: number): boolean => {
    const rebuilt = vectors.reduce((sum, vector) => sum + vector[i] * vector[j], 0);
    return Math.abs(rebuilt - entry(i, j)) <= SLACK;
  };
  demand(
    ones.every((_, i) => ones.every((_, j) => fits(i, j))),
    "correlation",
    Array.isArray(correlation)
      ? "must be symmetric and positive semidefinite, with 1 on its diagonal"
      : `must be at least ${-1 / (channels - 1)} for ${channels} channels`,
  );
  const data = new Float64Array(channels ** 2);
  vectors.forEach((vector, i) => data.set(vector, i * channels));
  return doubles(data, [channels, channels]).cast(at.float);
}

/** `[rows, steps, channels]`: the generator's features, or a fresh draw of its only one for each. */
function sources(at: Frame, generator: Generator<"sequence"> | null, channels?: number): Sym {
  if (!generator) return normal(at.random, [at.steps, channels ?? 2]);
  const flat = (x: Sym): Sym =>
    widened(x, at).float().reshape([at.rows, at.steps, sizeOf(x.shape.slice(2))]);
  const first = flat(at.of(generator));
  const features = first.shape[2];
  if (features !== 1) {
    const fits = features === (channels ?? Math.min(MAX_CHANNELS, features));
    demand(
      fits,
      "generator",
      `must have 1 feature or ${channels ?? MAX_CHANNELS}, not ${features}`,
    );
    return first;
  }
  const others = Array.from({ length: (channels ?? 2) - 1 }, (_, i) => at.fork(i).of(generator));
  return concat([first, ...others.map(flat)], 2);
}

export const correlatedChannels: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.CorrelatedChannels",
  {
    doc: "Independent draws of `generator`, mixed into channels that have a given correlation",
    params: () => ({
      generator: Sequence.nullable().default(null).describe("standard normal noise by default"),
      correlation: z.union([real.min(-1).max(1), z.array(z.array(real)).min(1).max(MAX_CHANNELS)])
        .default(0.8).describe("one for every pair of channels, or their matrix"),
      channels: count.max(MAX_CHANNELS).nullable().default(null)
        .describe("by default the size of the matrix, the generator's features, or 2"),
    }),
    check({ correlation, channels }): void {
      if (!Array.isArray(correlation)) return;
      const size = channels ?? correlation.length;
      const square = [correlation, ...correlation].every(({ length }) => length === size);
      demand(square, "correlation", `must be ${size} by ${size}`);
    },
    build({ generator, correlation, channels }, at): Sym {
      const wanted = Array.isArray(correlation) ? correlation.length : channels ?? undefined;
      const x = sources(at, generator, wanted);
      const mixed = matmul(x.filled(0), mixing(correlation, x.shape[2], at));
      return x.mask ? mixed.maskedWhere(x.mask) : mixed;
    },
  },
);
