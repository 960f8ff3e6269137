import { join } from "node:path";
import { firstRow } from "../generators/configs.ts";
import { assertNear } from "../generators/statistics.ts";
import { runModels } from "./python.ts";

const CASES: [name: string, params: object, wanted: number[]][] = [
  ["INAR", { rate: 3, alpha: [0.4, 0.3], dispersion: 0.5 }, [3, 0.4, 0.3]],
  ["Hawkes", { baseline: 2, excitation: 0.3, decay: 0.5 }, [2, 0.3, 0.5]],
  ["GaussianCopula", { correlation: -0.5 }, [-0.5]],
  ["StudentTCopula", { correlation: 0.6, df: 3 }, [0.6, 3]],
];

Deno.test("statsmodels and scipy recover the parameters of counts and copulas", async () => {
  const samples = await Array.fromAsync(
    CASES,
    async ([name, params]) => [name, await firstRow(name, params, 2 ** 15)],
  );
  const script = join(import.meta.dirname!, "count_models.py");
  const found: number[][] = JSON.parse(await runModels([script], JSON.stringify(samples)));
  for (const [i, [name, , wanted]] of CASES.entries()) {
    for (const [j, value] of wanted.entries()) {
      assertNear(found[i][j], value, 0.1 * Math.abs(value), `${name}'s parameter ${j}`);
    }
  }
});
