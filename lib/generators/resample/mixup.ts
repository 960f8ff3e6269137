/** TSMixup (Ansari and others, 2024): random convex mixtures of scaled windows. */
import * as z from "zod";
import { demand, InputError } from "../../errors.ts";
import { constant, iota, lift, type Sym } from "../../graph/mod.ts";
import { categorical, integers } from "../../random/mod.ts";
import { gammaParts } from "../../random/shaped/gamma.ts";
import { formatShape, fromValues, sameShape } from "../../tensor/tensor.ts";
import { stepsFrom, withoutPadding } from "../compose/lengths.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { demandWeights } from "../distribution/weights.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { count, nonNegative, positive, Sequence } from "../params.ts";
import type { Pool } from "./loaded.ts";
import { ratio } from "./smooth.ts";

export const MIXUP = "datagen.Mixup";

type Source = Generator<"sequence">;

/** A window from anywhere in one of the series of `pool` that are long enough. */
function loadedWindow(source: Source, pool: Pool, at: Frame, draws: Frame): Sym {
  const { lengths } = pool;
  const fitting = [...lengths.keys()].filter((series) => lengths[series] >= at.steps);
  if (fitting.length === 0) {
    const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
    throw new InputError(`has no series of ${at.steps} steps to take a window from`, {
      key: source.key,
      hint: `set seq_len to at most ${longest}`,
    });
  }
  if (fitting.length < lengths.length) {
    const short = lengths.length - fitting.length;
    const reason = `${short} of its ${lengths.length} series have fewer than ${at.steps} steps`;
    at.warn(source.key, `${reason}, and are left out`, "lower seq_len to use them");
  }
  const choice = integers(draws.random.split("series"), [], 0, fitting.length);
  const chosen = (values: number[]): Sym => constant(fromValues(values, "int64")).take(choice, 0);
  const starts = chosen(fitting.map((series) => lengths[series] - at.steps + 1));
  const start = integers(draws.random.split("start"), [], 0, starts);
  const { loaded, calendar, places } = pool.windows(chosen(fitting), start, at.steps);
  return at.reading(loaded, calendar).placedAt(places).of(source);
}

function windowOf(source: Source, length: number | null, at: Frame): Sym {
  const draws = at.fork(source.key.join("."));
  const pool = at.trace.loaded?.poolOf(source);
  if (pool) return loadedWindow(source, pool, at, draws);
  if (length === null) return at.of(source);
  demand(length >= at.steps, "source_len", `must be at least the ${at.steps} steps of a window`);
  const start = integers(draws.random.split("start"), [], 0, length - at.steps + 1);
  return stepsFrom(at.with({ shape: [length] }).of(source), start, at.steps);
}

/** `x` over the mean of its magnitudes, feature by feature. A window of zeros stays as it is. */
function meanScaled(x: Sym, at: Frame): Sym {
  const size = withoutPadding(x, at).cast("float64").filled().abs();
  const observed = size.lt(Infinity);
  const scale = ratio(observed.where(size, 0).sum(1), observed.sum(1));
  return x.cast("float64").div(scale.gt(0).where(scale, 1));
}

/** One of `windows` for each row. */
function oneOf(windows: readonly Sym[], weights: readonly number[], at: Frame): Sym {
  const [first] = windows;
  for (const [i, { shape }] of windows.entries()) {
    const [own, wanted] = [shape, first.shape].map((each) => formatShape(each.slice(2)));
    const reason = `has steps of shape ${own}, and the first has ${wanted}`;
    demand(sameShape(shape, first.shape), ["generators", i], reason);
  }
  if (windows.length === 1) return first;
  const choice = categorical(at.random.split("source"), [], weights).toRank(first.rank);
  return windows.reduce((chosen, window, i) => choice.eq(i).where(window, chosen));
}

export const mixup: GeneratorTarget = defineGenerator("sequence", MIXUP, {
  doc:
    "Chronos's TSMixup: up to `k` random windows, each over its mean size, with Dirichlet weights",
  params: () => ({
    generator: Sequence.optional().describe("the source, loaded or generated"),
    generators: z.array(Sequence).min(1).optional().describe("several sources, in its place"),
    k: count.max(64).default(3).describe("a row mixes from 1 to this many windows"),
    alpha: positive.default(1.5).describe("the Dirichlet's concentration"),
    weights: z.array(nonNegative).nullable().default(null)
      .describe("how often a window comes from each of `generators`; by default equally often"),
    source_len: count.nullable().default(null)
      .describe("the steps of a generated series that a window is cut from; by default its own"),
  }),
  example: { generator: Sequence.meta()!.example },
  check({ generator, generators, weights }): void {
    demand(generator || generators, "generator", "is required, or else generators");
    demand(!generator || !generators, "generators", "cannot go with generator");
    if (!weights) return;
    demand(weights.length === (generators?.length ?? 1), "weights", "needs one for each source");
    demandWeights(fromValues(weights, "float64"), "weights");
  },
  build({ generator, generators = [generator!], k, alpha, weights, source_len }, at): Sym {
    at.trace.spanning = true;
    const each = at.inPasses(k);
    const windows = generators.map((x) => meanScaled(windowOf(x, source_len, each), each));
    const chosen = oneOf(windows, weights ?? generators.map(() => 1), each);
    const parts = chosen.reshape([at.rows, k, ...chosen.shape.slice(1)]);

    const used = iota(k, 1).lt(integers(at.random.split("count"), [1], 1, k + 1));
    // A Dirichlet is gammas over their sum. Their logarithms do not underflow at a small alpha.
    const { log } = gammaParts(at.random.split("weights"), [k], lift(alpha, "float64"), "float64");
    const logs = used.where(log, -Infinity);
    const sizes = logs.sub(logs.max(1)).exp();
    const shares = sizes.div(sizes.sum(1)).toRank(parts.rank);
    const terms = used.toRank(parts.rank).where(parts.mul(shares), 0);
    const mixed = terms.unmasked().sum(1).squeeze(1).cast(at.float);
    return terms.mask ? mixed.maskedWhere(terms.mask.cast("int32").max(1).squeeze(1).gt(0)) : mixed;
  },
});
