/** Declares a change that is drawn for each row, as a wrapper and as a step. */
import type { Sym } from "../../graph/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { flaw } from "../imperfections/flaws.ts";
import { fraction } from "../params.ts";
import { Draws } from "../priors/draws.ts";
import { type Varying, varying } from "../varying.ts";

/** A series as `[rows, steps, features]`, and the steps that each row has, as float64 `[rows, 1]`. */
export interface Rows {
  readonly x: Sym;
  readonly length: Sym;
}

interface Augmentation<P extends Params> {
  readonly doc: string;
  readonly params: () => P;
  /** The changed rows, in their shape. */
  change(params: Parsed<P>, draws: Draws, rows: Rows): Sym;
}

/** A row ends where its padding starts, or else after the last value that is not missing. */
function lengthOf(x: Sym, at: Frame): Sym {
  if (at.length) return at.length.toRank(2);
  const counts = at.time(3).add(1).cast("int32");
  if (!x.mask) return counts.select(1, -1).broadcastTo([at.rows, 1]);
  return x.mask.where(0, counts).max(1).max(2).squeeze(2);
}

export function augmentation<P extends Params>(
  name: string,
  { doc, params, change }: Augmentation<P>,
): GeneratorTarget[] {
  return flaw(name, {
    doc,
    params: (): Params => ({
      ...params(),
      probability: varying(fraction).default(1).describe("the chance that a row is changed"),
    }),
    build(given, at, series): Sym {
      if (sizeOf(series.shape) === 0) return series;
      const draws = new Draws(at);
      const probability = draws.given("probability", given.probability as Varying, 0, 1);
      const x = series.reshape([at.rows, at.steps, -1]);
      const length = lengthOf(x, at).maximum(1).cast("float64");
      const changed = change(given as Parsed<P>, draws, { x, length });
      let chosen = draws.chance("changed", probability);
      if (x.mask) chosen = chosen.and(at.time().lt(length));
      return chosen.unsqueeze(2).where(changed, x).reshape(series.shape);
    },
  });
}
