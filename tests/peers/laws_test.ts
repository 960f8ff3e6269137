import assert from "node:assert/strict";
import { join } from "node:path";
import { bytesOf } from "../../lib/tensor/dtype.ts";
import { inFolder } from "../formats/support.ts";
import { datagen } from "../generators/configs.ts";
import { rowsOf } from "../support.ts";
import { runModels } from "./python.ts";

const SCRIPT = join(import.meta.dirname!, "laws.py");

const pairs = (a: string, b: string, list: number[][]) =>
  list.map(([first, second]) => ({ [a]: first, [b]: second }));

const CASES: Record<string, Record<string, number>[]> = {
  Gamma: pairs("shape", "scale", [[1e-3, 1], [0.3, 2], [1, 1], [5.99, 1], [6, 1e-3], [1e8, 1]]),
  Beta: pairs("alpha", "beta", [[1e-3, 1e-3], [1e6, 1e6], [1e-3, 1e6], [0.5, 0.5], [2, 9]]),
  StudentT: [{ df: 0.1 }, { df: 1 }, { df: 3, loc: 2, scale: 3 }, { df: 30 }, { df: 1e9 }],
  Laplace: [{ loc: -2, scale: 3 }],
  Weibull: pairs("shape", "scale", [[0.02, 1], [1.5, 10], [1e4, 1]]),
  Pareto: pairs("shape", "scale", [[0.05, 1], [3, 2], [1e4, 1]]),
  Binomial: pairs("trials", "probability", [
    [1e9, 0.5],
    [1e9, 1e-9],
    [1e9, 1 - 1e-9],
    [1e9, 4e-8],
    [1e9 + 1, 1],
    [1e9, 0],
    [0, 0.5],
    [1, 0.3],
    [63, 0.5],
    [64, 0.5],
    [200, 0.9],
  ]),
  NegativeBinomial: pairs("mean", "dispersion", [
    [3, 0],
    [40, 1e-20],
    [0, 2],
    [10, 0.5],
    [5, 1e3],
    [1e6, 1e4],
    [1e6, 1e-7],
    [1e-3, 1],
  ]),
  AlphaStable: [
    ...pairs("alpha", "beta", [
      [2, 1],
      [1.999, -1],
      [1.5, 0.5],
      [1, 0],
      [1, 1],
      [1.001, 1],
      [0.999, -0.5],
      [0.5, 1],
      [0.2, 0],
    ]),
    { alpha: 1, beta: -0.7, loc: 2, scale: 5 },
    { alpha: 1.00001, beta: 0.8, loc: 2, scale: 5 },
  ],
};

/** Each parameter as a formula whose value is not known while tracing. */
function hidden(params: Record<string, number>) {
  const formula = (x: number) => `${x} + 0 * cumsum(uniform())`;
  return Object.fromEntries(Object.entries(params).map(([key, x]) => [key, formula(x)]));
}

for (const [name, list] of Object.entries(CASES)) {
  Deno.test(`${name} has scipy's law at extreme parameters`, () =>
    inFolder(async (folder) => {
      const cases = [];
      for (const params of list) {
        const forms = {
          numbers: [params, "float32"],
          formulas: [hidden(params), "float64"],
        } as const;
        for (const [form, [given, dtype]] of Object.entries(forms)) {
          const config = { generator: datagen(name, given), seq_len: 1024, batch_size: 256 };
          const { data } = await rowsOf(dtype === "float64" ? { ...config, dtype } : config);
          const path = join(folder, String(cases.length));
          Deno.writeFileSync(path, bytesOf(data.data));
          cases.push({ name, params, form, path, dtype: data.dtype });
        }
      }
      assert.equal(await runModels([SCRIPT], JSON.stringify(cases)), "");
    }));
}

Deno.test("a sample of a slightly different law is told apart", () =>
  inFolder(async (folder) => {
    const path = join(folder, "sample");
    const generator = datagen("StudentT", { df: 3 });
    const { data } = await rowsOf({ generator, seq_len: 1024, batch_size: 256 });
    Deno.writeFileSync(path, bytesOf(data.data));
    const claimed = [{ name: "StudentT", params: { df: 3.3 }, form: "", path, dtype: data.dtype }];
    assert.match(await runModels([SCRIPT], JSON.stringify(claimed)), /StudentT/);
  }));
