import { demand } from "../../errors.ts";
import { bounds, full, type Sym } from "../../graph/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, flag, Sequence } from "../params.ts";
import { repeated } from "../periodic/repeat.ts";
import { lengthOf, sized } from "./lengths.ts";
import { frameOfPasses, joinPasses } from "./passes.ts";
import { spelled } from "./spellings.ts";

type Given = Partial<Record<"period" | "length" | "times" | "repeats" | "count", number>>;

function extentOf(given: Given): { period?: number; times?: number; timesKey: string } {
  const [, period] = spelled(given, "period", "length");
  const [timesKey, times] = spelled(given, "times", "repeats", "count");
  demand(period ?? times, "times", "is required, unless period is given");
  return { period, times, timesKey };
}

/** int64 `[rows]`: the steps of one pass. */
function passLength(given: Given, at: Frame): Sym {
  const { period, times, timesKey } = extentOf(given);
  const length = lengthOf(at);
  if (!period) return length.add(times! - 1).quotient(times!).maximum(1);
  if (times) {
    at.require(length.le(period * times), timesKey, `gives only ${period * times} steps in all`);
  }
  return full([at.rows], BigInt(period));
}

export const repeater: GeneratorTarget = defineGenerator("sequence", "datagen.Repeater", {
  doc: "`generator` over and over, started afresh for each pass",
  params: () => ({
    generator: Sequence,
    times: count.optional().describe("The passes, which share the steps unless `period` is given"),
    period: count.optional().describe("The steps of one pass"),
    redraw: flag.default(true).describe("With false, every pass has the draws of the first"),
    repeats: count.optional().describe("Another name for `times`"),
    count: count.optional().describe("Another name for `times`"),
    length: count.optional().describe("Another name for `period`"),
  }),
  example: { generator: "t + normal(0, 0.1)", times: 3n },
  check: extentOf,
  build({ generator, redraw, ...given }, at): Sym {
    const period = passLength(given, at);
    const [shortest, longest] = bounds(period);
    if (!redraw || shortest >= at.steps) return repeated(generator, at, period);
    const count = Math.min(extentOf(given).times ?? Infinity, Math.ceil(at.steps / shortest));
    const passes = { count, period };
    const made = frameOfPasses(sized(at, longest, period), passes, at).of(generator);
    return joinPasses(made, passes, at);
  },
});
