/** Runs a config that was written, and measures its rows. */
import { composeJobs } from "../config/mod.ts";
import { sampleJob } from "../plan/sample.ts";
import { configOf, fieldsOf } from "./config.ts";
import { type Data, featureOf } from "./data.ts";
import type { Model } from "./model.ts";
import { clamp, mean, range, sum } from "./numbers.ts";
import { statisticsOf } from "./statistics.ts";

/** About how many values a run makes of each column, and of all. */
const COLUMN_BUDGET = 2 ** 16;
const BUDGET = 2 ** 19;
const MOST_COPIES = 64;

/** For each column, its statistics: their means over some copies of the sampled data. */
export async function simulate(
  data: Data,
  models: readonly Model[],
  lags: readonly (readonly number[])[],
): Promise<number[][]> {
  const real = data.columns[0].rows;
  const budget = Math.min(COLUMN_BUDGET, BUDGET / models.length);
  const copies = clamp(Math.round(budget / sum(real.map(({ length }) => length))), 1, MOST_COPIES);
  const count = copies * real.length;
  const text = configOf(data, models);
  const [job] = composeJobs({ file: "-", text, overrides: [`batch_size=${count}`, "+device=cpu"] });
  const { fields, tensors, index, indexTensors } = await sampleJob(job, count);
  const absent = indexTensors[index.columns.findIndex(({ role }) => role === "absent")]?.data;
  const names = fieldsOf(data);
  return models.map((_, column) => {
    const values = featureOf(tensors[fields.findIndex(({ name }) => name === names[column])], 0, 1);
    const steps = values.length / count;
    const rows = range(count).map((row) =>
      values.subarray(row * steps, (row + 1) * steps).filter((_, t) => !absent?.[row * steps + t])
    );
    const each = range(copies).map((copy) => {
      const own = rows.slice(copy * real.length, (copy + 1) * real.length);
      return statisticsOf(own, lags[column], real.length > 1);
    });
    return each[0].map((_, i) => mean(each.map((statistics) => statistics[i].value)));
  });
}
