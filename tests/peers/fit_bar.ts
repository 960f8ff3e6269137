/** How near a fitted config's rows are to a file's, measured without the fit's own statistics. */
import { composeJobs } from "../../lib/config/mod.ts";
import { readData } from "../../lib/fit/data.ts";
import { fitFile } from "../../lib/fit/mod.ts";
import { sampleJob } from "../../lib/plan/sample.ts";

const there = (values: number[]) => values.filter(Number.isFinite);
const mean = (values: number[]) => there(values).reduce((a, b) => a + b, 0) / there(values).length;

function measured(rows: number[][], lags: number[]) {
  const all = rows.flat();
  const centre = mean(all);
  const memory = lags.map((lag) =>
    mean(rows.map((row) => {
      const own = mean(row);
      const products = row.slice(lag).map((x, t) => (x - own) * (row[t] - own));
      return mean(products) * (1 - lag / row.length) / mean(row.map((x) => (x - own) ** 2));
    }))
  );
  return [centre, Math.sqrt(mean(all.map((x) => (x - centre) ** 2))), ...memory];
}

/**
 * For each column, the errors of `copies` runs: of the mean in deviations, of the deviation as a
 * share, and of the autocorrelation at 1 and at each season. The seed is not the one that `fit` used.
 */
export async function errorsOf(path: string, seasons: number[], copies: number) {
  const { config } = await fitFile(path);
  const { columns, lengths } = await readData(path, {});
  const count = copies * lengths.length;
  const overrides = [`batch_size=${count}`, "+seed=7"];
  const [job] = composeJobs({ file: "-", text: config, overrides });
  const { tensors } = await sampleJob(job, count);
  const lags = [1, ...seasons];
  const errors = tensors.slice(-columns.length).map(({ data, mask, shape: [, steps] }, i) => {
    const real = measured(columns[i].rows.map((row) => [...row]), lags);
    const rows = Array.from({ length: count }, (_, row) => {
      const places = Array.from({ length: steps }, (_, t) => row * steps + t);
      const values = places.map((at) => mask?.[at] ? NaN : Number(data[at]));
      return values.slice(0, values.findLastIndex(Number.isFinite) + 1);
    });
    const runs = Array.from({ length: copies }, (_, copy) => {
      const own = rows.slice(copy * lengths.length, (copy + 1) * lengths.length);
      return measured(own, lags).map((x, j) => (x - real[j]) / (j < 2 ? real[1] : 1));
    });
    return { name: columns[i].name, runs, usual: real.map((_, j) => mean(runs.map((x) => x[j]))) };
  });
  return { config, errors };
}

export function meetsBar(errors: number[]) {
  return errors.every((error, i) => Math.abs(error) <= ([0.3, 0.2][i] ?? 0.1));
}
