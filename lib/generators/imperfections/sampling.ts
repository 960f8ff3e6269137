import { demand } from "../../errors.ts";
import { apply, full, Sym, topK } from "../../graph/mod.ts";
import { sort } from "../../ops/sort.ts";
import { uniform } from "../../random/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { type Clock, listedClock } from "../clock.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { type Fields, mapFields } from "../kinds.ts";
import { fraction, Sequence, slot } from "../params.ts";
import { interpolated } from "../series.ts";

/** Past this, float32 cannot tell the times of two steps apart. */
const MAX_GRID = 2 ** 24;

/** A step of the grid lands where it is read, or else where the last one before it was. */
function latestReading(read: Sym, grid: number): Clock {
  const [rows, count] = read.shape;
  return (steps) => {
    const none = full([rows, grid], 0n);
    const marks = [none, read.cast("int64"), full(read.shape, 1n)];
    const isRead = apply("ScatterElements", marks, none, { axis: 1 });
    return listedClock(isRead.cumsum(1).sub(1).clamp(0, count - 1))(steps);
  };
}

export const irregularSampling: GeneratorTarget = defineGenerator(
  "timeseries",
  "datagen.IrregularSampling",
  {
    doc: "`generator` read at uneven times, which become the field `time`",
    params: () => ({
      generator: slot(["sequence", "timeseries"], Sequence.meta()!.example as object),
      keep: fraction.positive().default(0.5)
        .describe("the share of the generator's steps that are read, so it makes seq_len / keep"),
      jitter: fraction.default(0).describe("the most that a reading comes after its step"),
    }),
    build({ generator, keep, jitter }, at): Fields {
      at.trace.spanning = true;
      const grid = Math.max(at.steps, Math.round(at.steps / keep));
      demand(grid <= MAX_GRID, "keep", `needs a series of ${grid} steps; the limit is ${MAX_GRID}`);
      const lots = at.random.split("keep").bits([grid], 31);
      const chosen = topK(lots, at.steps, 1, true).indices;
      const steps = sort(chosen.cast("int32").within(0, grid - 1), 1).values;
      const onGrid = at.with({ shape: [jitter ? grid + 1 : grid] });
      const made = onGrid.landingOn(latestReading(steps, onGrid.steps)).of(generator);
      const fields = made instanceof Sym ? new Map([["value", made]]) : made;
      const delay = uniform(at.random.split("jitter"), [at.steps], jitter);
      const read = mapFields(fields, (x) => {
        const index = steps.toRank(x.rank);
        if (!jitter || !isFloat(x.dtype)) return x.takeAlong(index, 1);
        return interpolated(x, index, index.add(1), delay.toRank(x.rank));
      });
      const time = steps.cast(at.float).add(jitter ? delay : 0).unsqueeze(2);
      // A generator's own field `time` is read like the others, and takes the place of this one.
      return new Map([["time", time], ...read]);
    },
  },
);
