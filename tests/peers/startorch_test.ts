/** Random nested configs of every target and factory, in datagen and in startorch. */
// deno-lint-ignore-file no-explicit-any
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { parseJson } from "../../lib/config/mod.ts";
import { formatKey, InputError } from "../../lib/errors.ts";
import { sizeOf } from "../../lib/tensor/tensor.ts";
import { missingOnCuda } from "../generators/cuda.ts";
import { compiledOf, numbers, rowsOf } from "../support.ts";
import { runPython } from "./python.ts";

const SCRIPT = fileURLToPath(new URL("startorch_cases.py", import.meta.url));
const SEED = Deno.env.get("DATAGEN_TEST_SEED") ?? "0";

/** A length for a shape, no features, and floats with integers, all of which crash startorch. */
const ALSO_RUNS = /\.size = \d+$|\.feature_size = 0$|(Scalar\.value|Fmod\.divisor) = -?\d\.5$/;
/** Beside values of a wrong type: what startorch ignores, or only fails on in a few draws. */
const ALSO_REFUSED = /\.rng = |\.min_rate = -/;

/** Runs `check` on each case of `mode`, and fails with those that do not pass. */
async function checkCases(mode: string, check: (config: any, each: any) => Promise<void>) {
  const lines = (await runPython([SCRIPT, mode, SEED])).trim().split("\n");
  const failures = [];
  assert(lines.length >= 213 + 19);
  for (const each of lines.map((line) => JSON.parse(line))) {
    try {
      await check(Object.fromEntries(parseJson(each.config) as Map<string, unknown>), each);
    } catch (error) {
      failures.push(`${(error as Error).message}\n  ${each.config}`);
    }
  }
  assert(failures.length === 0, `${failures.length} failed:\n${failures.join("\n")}`);
}

const finite = (x: number) => Number.isNaN(x) ? 3e100 : Math.max(-1e100, Math.min(1e100, x));

/** The Kolmogorov-Smirnov distance of two samples, less what rounding by `slack` explains. */
function distance(a: number[], b: number[], slack: number) {
  const share = (sample: number[], x: number) =>
    sample.filter((y) => y <= x).length / sample.length;
  const lead = (ahead: number[], behind: number[]) =>
    Math.max(...ahead.map((x) => share(ahead, x) - share(behind, x + slack + Math.abs(x) * 1e-3)));
  return Math.max(lead(a, b), lead(b, a));
}

/** Each line, and the difference of each from the next, which shows what they have in common. */
function views(lines: number[][]) {
  return [...lines, ...lines.slice(1).map((line, i) => line.map((x, at) => x - lines[i][at]))];
}

Deno.test("every target gives startorch's fields, shapes, dtypes and laws", () =>
  checkCases("laws", async (config, { fields }) => {
    const made = await rowsOf(config);
    const batches = Number(config.num_batches);
    assert.deepEqual(Object.keys(made), Object.keys(fields));
    for (const [name, { shape, dtype, places, values }] of Object.entries<any>(fields)) {
      const got = made[name];
      const all = numbers(got).map(finite);
      const size = sizeOf(shape);
      assert.deepEqual([got.dtype, got.shape], [dtype, shape.with(0, shape[0] * batches)], name);
      const lines = places.map((place: number) => all.filter((_, i) => i % size === place));
      const theirs = views(values);
      for (const [i, ours] of views(lines).entries()) {
        // Samples of one law are further apart than this once in ten million times.
        const gap = distance(ours, theirs[i], 1e-3);
        assert(gap < 4.1 / Math.sqrt(batches), `${name}: view ${i} of ${places} is ${gap} off`);
      }
    }
    assert.deepEqual(missingOnCuda(compiledOf(config).program.model), []);
  }));

Deno.test("odd parameters run or are refused as in startorch, and a refusal names them", () =>
  checkCases("refusals", async (config, { target, key, value, runs, takesSequence }) => {
    const error = await rowsOf(config).then(() => undefined, (error) => error);
    const what = `${target}.${key} = ${JSON.stringify(value)}`;
    assert(!error || error instanceof InputError, `${what} crashes: ${error}`);
    // Here a number is a sequence generator too.
    const isConstant = takesSequence && typeof value === "number";
    if (!error) return assert(runs || isConstant || ALSO_RUNS.test(what), `${what} runs`);
    const strict = error.reason.startsWith("expected ") || ALSO_REFUSED.test(what);
    assert(!runs || strict, `${what} is refused: ${error.message}`);
    const said = `${formatKey(error.details.key ?? [])} ${error.reason}`;
    assert(said.includes(key) || /leaves no field/.test(said), `${what} is not named: ${said}`);
  }));
