/** One of several generators, chosen at random. A tile makes the branches that any of its rows keeps. */
import * as z from "zod";
import { demand, didYouMean, type KeyPath } from "../../errors.ts";
import { bounds, lift, type Sym } from "../../graph/mod.ts";
import { categorical, type Stream } from "../../random/mod.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { withSharedFeatures } from "../formula/inline.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import type { Fields, Output } from "../kinds.ts";
import { nonNegative } from "../params.ts";
import { alike, byField } from "./alike.ts";

type BranchKind = "sequence" | "tensor" | "timeseries";

export interface Branch<K extends BranchKind> {
  readonly generator: Generator<K>;
  readonly weight: number;
}

export function checkWeights(weights: readonly number[], key: string): void {
  demand(weights.some((weight) => weight > 0), key, "needs a weight that is greater than 0");
}

/** A constant that adds nothing to the dtype or the bounds of `x`. */
function filler(x: Sym): Sym {
  const [low, high] = bounds(x);
  const nearestZero = Math.min(Math.max(0, low), high);
  return lift(nearestZero, x.dtype);
}

/** Even a branch that is skipped costs a copy of the tile, so more than this are skipped in groups. */
const MAX_UNGROUPED = 12;

/** The one of `options` at `index`, which counts from `first`. A tile makes only those it needs. */
function skippingPick(options: readonly Sym[], index: Sym, first = 0): Sym {
  const size = options.length > MAX_UNGROUPED ? Math.ceil(Math.sqrt(options.length)) : 1;
  let picked = filler(options[0]);
  for (let start = 0; start < options.length; start += size) {
    const group = options.slice(start, start + size);
    const low = first + start;
    const chosen = size > 1 ? index.ge(low).and(index.lt(low + group.length)) : index.eq(low);
    const option = group.length > 1 ? skippingPick(group, index, low) : group[0];
    picked = chosen.toRank(option.rank).seldom().where(option, picked);
  }
  return picked;
}

/** What the branch drawn from `stream` gives for each row. `key` is the list of branches. */
export function choose<K extends BranchKind>(
  branches: readonly Branch<K>[],
  stream: Stream,
  at: Frame,
  key: KeyPath,
): Output<K> {
  const possible: readonly Branch<BranchKind>[] = branches.filter(({ weight }) => weight > 0);
  if (possible.length === 1) return at.of(possible[0].generator) as Output<K>;
  const index = categorical(stream, [], possible.map(({ weight }) => weight));
  const made = possible.map(({ generator }, i) => at.when(index.eq(i)).of(generator));
  // With many draws a tile, hardly any branch could be skipped.
  const skipping = stream.rows < stream.counter.every * possible.length;
  const keep = (rest: Sym, option: Sym, i: number): Sym =>
    index.eq(i).toRank(option.rank).where(option, rest);
  const select = (options: readonly Sym[]): Sym => {
    alike(options, key);
    return skipping ? skippingPick(options, index) : options.reduce(keep);
  };
  if (made[0] instanceof Map) return byField(made as Fields[], select) as Output<K>;
  const generators = possible.map(({ generator }) => generator);
  return select(withSharedFeatures(made as Sym[], generators)) as Output<K>;
}

const BRANCH_KEYS = ["generator", "weight"];

/** startorch lets a branch hold other keys, such as a `name`, and never reads them. */
function warnOfUnreadKeys(branches: readonly object[], key: string, at: Frame): void {
  for (const [i, branch] of branches.entries()) {
    for (const name of Object.keys(branch)) {
      if (BRANCH_KEYS.includes(name)) continue;
      const hint = didYouMean(name, BRANCH_KEYS) ?? "remove it, or make it a comment";
      at.warn([key, i, name], "is ignored: a branch has only a generator and a weight", hint);
    }
  }
}

/** startorch's `MultinomialChoice` of `kind`, whose branches are the parameter `key`. */
export function multinomialChoice<K extends BranchKind>(
  kind: K,
  key: string,
  child: z.ZodType<Generator<K>>,
): GeneratorTarget<K> {
  const generator = child.meta()!.example;
  const other = kind === "sequence" ? "cumsum(normal(0, 1))" : generator;
  return startorch(kind, "choice")("MultinomialChoice", {
    doc: `One of \`${key}\`, drawn once a batch with odds in proportion to the weights`,
    params: () => ({
      [key]: z.array(z.looseObject({ generator: child, weight: nonNegative.default(1) })).min(1),
    }),
    example: { [key]: [{ generator, weight: 2 }, { generator: other }] },
    check: (params) => checkWeights(params[key].map(({ weight }) => weight), key),
    build(params, at): Output<K> {
      warnOfUnreadKeys(params[key], key, at);
      return choose(params[key] as Branch<K>[], at.oncePerBatch().random, at, [key]);
    },
  });
}
