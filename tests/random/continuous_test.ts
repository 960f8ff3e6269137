import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { feed, type Sym } from "../../lib/graph/mod.ts";
import * as random from "../../lib/random/mod.ts";
import { fromNested, fromValues, type Shape, toNested } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";
import {
  assertLaw,
  cauchyCdf,
  type Cdf,
  exponentialCdf,
  logNormalCdf,
  normalCdf,
  scripted,
  uniformCdf,
  valuesOf,
} from "./laws.ts";

type Sampler = (stream: random.Stream, shape: Shape, ...parameters: random.Parameter[]) => Sym;

interface Family {
  sample: Sampler;
  cdf(...parameters: number[]): Cdf;
  /** Whether a value is allowed. */
  holds(x: number, ...parameters: number[]): boolean;
  cases: number[][];
}

const INF = Infinity;
const halfOpen = (x: number, low: number, high: number) => x >= low && x < high;
const closed = (x: number, _loc: number, _scale: number, min: number, max: number) =>
  x >= min && x <= max;

const FAMILIES: Record<string, Family> = {
  uniform: {
    sample: random.uniformBetween,
    cdf: uniformCdf,
    holds: halfOpen,
    cases: [[0, 1], [-1, 1], [0.7, 0.9], [-5, 0], [-4, -2], [1000, 1001], [1e-30, 2e-30], [
      -1e38,
      1e38,
    ]],
  },
  logUniform: {
    sample: random.logUniform,
    cdf: (low, high) => uniformCdf(low, high, Math.log),
    holds: halfOpen,
    cases: [[0.1, 10], [1e-37, 1e38], [1e30, 1.5e30]],
  },
  asinhUniform: {
    sample: random.asinhUniform,
    cdf: (low, high) => uniformCdf(low, high, Math.asinh),
    holds: halfOpen,
    cases: [[-1000, 10], [-1e-20, 1e-20], [1e6, 1e6 + 100], [-3e38, 3e38]],
  },
  exponential: {
    sample: random.exponential,
    cdf: exponentialCdf,
    holds: (x) => x > 0,
    cases: [[1], [1e-20], [1e20]],
  },
  truncatedExponential: {
    sample: random.truncatedExponential,
    cdf: exponentialCdf,
    holds: (x, _rate, max) => x > 0 && x <= max,
    cases: [[1, 5], [0.7, 0.3], [1e-7, 1], [1e-20, 1], [1e3, 1e3], [2, INF]],
  },
  cauchy: { sample: random.cauchy, cdf: cauchyCdf, holds: () => true, cases: [[0, 1], [-3, 1e6]] },
  truncatedCauchy: {
    sample: random.truncatedCauchy,
    cdf: cauchyCdf,
    holds: closed,
    cases: [
      [0, 1, -2, 2],
      [1, 0.6, 1.7, 500],
      [0, 1, 900, 1000],
      [0, 1, -2e12, -1e12],
      [0, 1e12, 0, 1],
      [0, 1, 1e6, INF],
      [5, 2, -INF, INF],
    ],
  },
  truncatedNormal: {
    sample: random.truncatedNormal,
    cdf: normalCdf,
    holds: closed,
    cases: [
      [0, 1, -1, 2],
      [0, 1, -3, 3],
      [4, 1.2, 1.5, 4.5],
      [0, 1, -0.04, 0.04],
      [0, 1, 2, 3.5],
      [0, 1, -INF, -3],
      [0, 1, -INF, -3.9],
      [0, 2, 0, INF],
      [0, 1, -INF, INF],
      [0, 1, 6, 8],
      [0, 1, 40, 50],
      [0, 1, -50, -40],
      [-1e6, 1, 0, 1],
      [0, 1e3, -1, 2],
      [0, 1e6, -1, 1],
      [0, 1e12, 0, 1],
      [-3, 1, 0, 1e-5],
    ],
  },
  truncatedLogNormal: {
    sample: random.truncatedLogNormal,
    cdf: logNormalCdf,
    holds: closed,
    cases: [[0, 1, 0, 5], [0.8, 0.6, 1, 7], [0, 1, 1e10, INF], [0, 1, 0, 1e-10]],
  },
};

/** Evenly spaced draws leave an exact inversion one step from its law, with no sampling error. */
const COUNT = 2 ** 12;
const EVEN = scripted((i, count) => (i + 0.5) / count);
const ENDS = scripted((i) => [0, 1e-9, 0.5 - 1e-10, 0.5, 1 - 1e-9, 1][i]);

/** Draws with parameters that are constants, or that the graph knows nothing about. */
function draws(sample: Sampler, values: number[], generated: boolean) {
  const tensors = values.map((x) => fromValues([x], "float32", [1, 1]));
  const given = generated ? tensors.map((x, i) => feed(String(i), x)) : values;
  const feeds = new Map(tensors.map((x, i) => [String(i), x]));
  const results = evaluate([sample(EVEN, [COUNT], ...given), sample(ENDS, [6], ...given)], {
    feeds,
  });
  assert.equal(results[0].dtype, "float32");
  return results.map(numbers);
}

for (const [name, { sample, cdf, holds, cases }] of Object.entries(FAMILIES)) {
  for (const generated of [false, true]) {
    Deno.test(`${name} inverts its law, with ${generated ? "generated" : "constant"} parameters`, async () => {
      for (const given of cases) {
        const values = generated ? given.map(Math.fround) : given;
        const what = `${name}(${given})`;
        const [even, ends] = await draws(sample, values, generated);
        assertLaw(even, cdf(...values), what, 0.5 / COUNT + 2e-6);
        const outside = [...even, ...ends].filter((x) =>
          !Number.isFinite(x) || !holds(x, ...values)
        );
        assert.deepEqual(outside, [], what);
      }
    });
  }
}

Deno.test("generated parameters with known bounds take the float32 method, and stay exact", () => {
  const tensors = [1.5, 2, -1, 9].map((x) => fromValues([x], "float32", [1, 1]));
  const feeds = new Map(tensors.map((x, i) => [String(i), x]));
  const [mean, std, min, max] = [[1, 2], [1, 3], [-2, 0], [5, 20]]
    .map(([low, high], i) => feed(String(i), tensors[i]).within(low, high));
  const [x] = evaluate([random.truncatedNormal(EVEN, [COUNT], mean, std, min, max)], {
    feeds,
  });
  assertLaw(numbers(x), normalCdf(1.5, 2, -1, 9), "bounded", 0.5 / COUNT + 2e-6);
});

Deno.test("both tails go as far as the bits do", async () => {
  const ends = async (x: Sym) => (await valuesOf(x)).sort((a, b) => a - b).toSpliced(1, 4);
  // The points beyond which the chance is 2^-32.
  const expected: [Sym, number[]][] = [
    [random.truncatedNormal(ENDS, [6], 0, 1, -INF, INF), [-6.23026, 6.23026]],
    [random.cauchy(ENDS, [6], 0, 1), [-(2 ** 32) / Math.PI, 2 ** 32 / Math.PI]],
    [random.truncatedExponential(ENDS, [6], 1, 100), [2 ** -24, 32 * Math.LN2]],
  ];
  for (const [x, want] of expected) {
    const got = await ends(x);
    assert(got.every((value, i) => Math.abs(value / want[i] - 1) < 1e-5), `${got} is not ${want}`);
  }
});

Deno.test("equal bounds give their one value", async () => {
  const same: [Sampler, number[]][] = [
    [random.uniformBetween, [0.7, 0.7]],
    [random.logUniform, [0.7, 0.7]],
    [random.asinhUniform, [0.7, 0.7]],
    [random.truncatedNormal, [0, 1, 0.7, 0.7]],
    [random.truncatedLogNormal, [0, 1, 0, 0]],
    [random.truncatedCauchy, [0, 1, 0.7, 0.7]],
  ];
  for (const [sample, values] of same) {
    for (const generated of [false, true]) {
      const got = new Set((await draws(sample, values, generated)).flat());
      assert.deepEqual(got, new Set([Math.fround(values.at(-1)!)]), sample.name);
    }
  }
});

Deno.test("a uniform may span more than the greatest float32", async () => {
  const x = await valuesOf(random.uniformBetween(EVEN, [COUNT], -3e38, 3e38));
  assertLaw(x, uniformCdf(-3e38, 3e38), "wide", 1 / COUNT);
});

Deno.test("a float64 parameter gives float64, and a missing one a missing value", () => {
  const tensor = fromNested([[0.5, null]], "float64");
  const feeds = new Map([["x", tensor]]);
  const x = feed("x", tensor, true);
  const stream = random.Stream.of(1n, 1);
  const samplers: [Sampler, random.Parameter[]][] = [
    ...Object.values(FAMILIES).map((
      { sample, cases: [values] },
    ): [Sampler, random.Parameter[]] => [sample, [x, ...values.slice(1)]]),
    [random.gaussian, [0, x]],
    [random.poisson, [x]],
  ];
  const results = evaluate(samplers.map(([sample, given]) => sample(stream, [2], ...given)), {
    feeds,
  });
  for (const [i, result] of results.entries()) {
    const [[present, missing]] = toNested(result) as unknown[][];
    const got = [result.dtype, Number.isFinite(present), missing];
    assert.deepEqual(got, ["float64", true, null], samplers[i][0].name);
  }
});
