/** Time series whose steps come from several sources. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { apply, concat, iota, type Sym } from "../../graph/mod.ts";
import { reachable } from "../../graph/node.ts";
import { sort } from "../../ops/sort.ts";
import { formatShape, sameShape, sizeOf } from "../../tensor/tensor.ts";
import { listedClock } from "../clock.ts";
import { alike, byField } from "../compose/alike.ts";
import { firstAttempt } from "../compose/attempt.ts";
import { withoutPadding } from "../compose/lengths.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { type Fields, mapFields } from "../kinds.ts";
import { text, TimeSeries } from "../params.ts";
import { fieldOf } from "../transformer/fields.ts";

/** `[rows, steps]`. */
function timesOf(series: Fields, name: string): Sym {
  const time = fieldOf(series, name, ["time_key"]);
  const features = sizeOf(time.shape.slice(2));
  demand(features === 1, "time_key", `must name a field of one feature, not of ${features}`);
  return time.reshape(time.shape.slice(0, 2));
}

/**
 * `generators` traced again, now that the `order` of all their events tells where each lands. They
 * keep the times that they had at `first`, which gave that order.
 */
function inOrder(
  generators: readonly Generator<"timeseries">[],
  timeKey: string,
  first: readonly Fields[],
  order: Sym,
  at: Frame,
): Fields[] {
  const event = iota(order.shape[1], 1).broadcastTo(order.shape);
  const rank = apply("ScatterElements", [event, order.cast("int64"), event], event, { axis: 1 });
  const landings = rank.clamp(0, at.steps - 1);
  return generators.map((generator, i) => {
    const own = landings.slice(1, i * at.steps, (i + 1) * at.steps);
    const fields = at.landingOn(listedClock(own)).of(generator);
    if (reachable([fields.get(timeKey)!.node]).includes(rank.node)) {
      const reason = "orders the events, so it reads the calendar at their steps before the merge";
      at.warn("time_key", reason, "order by a field that does not follow the calendar");
    }
    return new Map(fields).set(timeKey, first[i].get(timeKey)!);
  });
}

export const merge: GeneratorTarget = startorch("timeseries", "merge")("Merge", {
  doc: "The earliest `seq_len` events of all of `generators`, in order of time",
  params: () => ({
    generators: z.array(TimeSeries).min(1),
    time_key: text.default("time").describe("The field to order by"),
  }),
  build({ generators, time_key }, at): Fields {
    const first = firstAttempt(at, () => generators.map((generator) => at.of(generator)));
    const times = first.made.map((fields) => withoutPadding(timesOf(fields, time_key), at));
    const order = sort(concat(times, 1), 1).indices;
    const earliest = order.slice(1, 0, at.steps);
    const series = first.readsCalendar
      ? inOrder(generators, time_key, first.made, order, at)
      : first.made;
    const events = byField(series, (parts) => concat(alike(parts, ["generators"]), 1));
    return mapFields(events, (x) => x.takeAlong(earliest.toRank(x.rank), 1));
  },
});

export const mixed: GeneratorTarget = startorch("timeseries", "mixed")("MixedTimeSeries", {
  className: "MixedTimeSeriesGenerator",
  doc: "`generator` with the fields `key1` and `key2` swapped at every odd step",
  params: () => ({ generator: TimeSeries, key1: text, key2: text }),
  example: { key1: "value", key2: "time" },
  build({ generator, key1, key2 }, at): Fields {
    const fields = at.of(generator);
    const x = fieldOf(fields, key1, ["key1"]);
    const y = fieldOf(fields, key2, ["key2"]);
    const [wanted, got] = [x, y].map(({ shape }) => formatShape(shape.slice(2)));
    demand(sameShape(x.shape, y.shape), "key2", `has features ${got}, but key1 has ${wanted}`);
    const odd = at.time(x.rank).fmod(2);
    return new Map(fields)
      .set(key1, odd.where(y.cast(x.dtype), x))
      .set(key2, odd.where(x.cast(y.dtype), y));
  },
});
