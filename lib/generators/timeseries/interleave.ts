/** Time series whose steps come from several sources. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, type Sym } from "../../graph/mod.ts";
import { sort } from "../../ops/sort.ts";
import { formatShape, sameShape, sizeOf } from "../../tensor/tensor.ts";
import { alike, byField } from "../compose/alike.ts";
import { withoutPadding } from "../compose/lengths.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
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

export const merge: GeneratorTarget = startorch("timeseries", "merge")("Merge", {
  doc: "The earliest `seq_len` events of all of `generators`, in order of time",
  params: () => ({
    generators: z.array(TimeSeries).min(1),
    time_key: text.default("time").describe("The field to order by"),
  }),
  build({ generators, time_key }, at): Fields {
    const series = generators.map((generator) => at.of(generator));
    const times = series.map((fields) => withoutPadding(timesOf(fields, time_key), at));
    const earliest = sort(concat(times, 1), 1).indices.slice(1, 0, at.steps);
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
