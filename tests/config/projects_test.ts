/** What real Hydra projects write. */
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { ResolverRegistry, toPlain } from "../../lib/config/mod.ts";
import { type Files, jobsOf, refuses, resolved, valueOf } from "./helpers.ts";

function composed(files: string | Files, overrides: string[] = []) {
  const warnings: string[] = [];
  const jobs = jobsOf(files, overrides, { warn: (message) => warnings.push(message) });
  const configs = jobs.map((job) => toPlain(job.resolve()) as Record<string, unknown>);
  return { jobs, configs, config: configs[0], warned: warnings.join("\n") };
}

function withHeader(header: string, entry = "size") {
  return composed({
    "config.yaml": `defaults: [_self_, ${entry}: big]\nrows: 1`,
    "size/big.yaml": `${header}\nrows: 9`,
  });
}

Deno.test("_global_ inside a package's name cuts it, as in Hydra", () => {
  for (const [header, entry] of [["# @package __global__", "size"], ["", "size@a.__global__"]]) {
    const { config, warned } = withHeader(header, entry);
    assert.deepEqual([config, warned], [{ rows: 9 }, ""]);
  }
  const { config, warned } = withHeader("# @package use_global_stats");
  assert.deepEqual(config, { rows: 1, tats: { rows: 9 } });
  assert.match(warned, /big.yaml: use_global_stats holds _global_.*"tats"/);
  assert.match(withHeader("# @package a_name_b").warned, /holds _name_.*"abigb"/);
  assert.equal(withHeader("# @package _group_._name_").warned, "");
});

Deno.test("a line that only looks like a package header is ignored, with a warning", () => {
  const lines = ["# @package: _global_", "# @pacakge _global_", "# package _global_"];
  const late = ["# A note.\n# @package _global_", "---\n# @package _global_"];
  for (const header of [...lines, ...late]) {
    const { config, warned } = withHeader(header);
    assert.deepEqual(config, { rows: 1, size: { rows: 9 } });
    assert.match(warned, /big.yaml:\d: .*ignored.*\n.*"# @package _global_"/);
  }
  assert.equal(withHeader("# @author me\n# package sizes").warned, "");
  assert.deepEqual(withHeader("\n# @author me\n\n#@package _global_").config, { rows: 9 });
  refuses(() => withHeader("\n# @package:_global_"), /big.yaml:2: the header must read/);
});

Deno.test("a user's own group under hydra/ is listed and overridden like any other", () => {
  const files = {
    "config.yaml": "defaults: [hydra/run: a, hydra/job_logging: none, _self_]\nrows: 1",
    "hydra/run/a.yaml": "dir: first",
    "hydra/run/b.yaml": "dir: second",
  };
  const { config, jobs: [{ hydra }] } = composed(files);
  assert.deepEqual([config, hydra.outputDir, hydra.logsToFile], [{ rows: 1 }, "first", false]);
  assert.equal(jobsOf(files, ["hydra/run=b"])[0].hydra.outputDir, "second");
});

Deno.test("Hydra's built-in values are there, and an unknown one warns", () => {
  assert.equal(valueOf("${python_version:} ${python_version:major}"), "3.11 3");
  assert.equal(valueOf("${hydra:runtime.version} ${hydra:runtime.version_base}"), "1.3.8 1.3");
  assert.equal(valueOf("${hydra:runtime.config_sources.1.path}"), resolve("."));
  const { config, warned } = composed("a: ${hydra:job.nmae}\nb: ${hydra:job.num}");
  assert.deepEqual(config, { a: null, b: null });
  assert.match(warned, /^config.yaml:1:4: a: hydra.job.nmae is not set[^\n]*\n[^\n]*$/);
  const resolvers = new ResolverRegistry().register("python_version", () => "mine");
  assert.deepEqual(resolved("v: ${python_version:}", [], { resolvers }), { v: "mine" });
});

function search(sweeper: string, settings: string, ...overrides: string[]) {
  const config = `defaults: [_self_, override hydra/sweeper: ${sweeper}]
hydra: {mode: MULTIRUN, sweeper: {${settings}}}\na: 0\nb: 0`;
  const result = composed(config, overrides);
  const points = result.configs.map(({ a, b }) => `${a} ${b}`);
  return { ...result, points, distinct: [...new Set(points)].sort() };
}

Deno.test("an optimiser's sweep is its number of trials, drawn by seed", () => {
  const settings = "n_trials: 5, params: {a: 'interval(1,2)', b: 'choice(1,2,3)'}";
  const { points, warned } = search("optuna", settings);
  assert.equal(points.length, 5);
  assert.ok(points.every((point) => /^1\.\d+ [123]$/.test(point)));
  assert.match(warned, /nothing is optimised/);
  assert.deepEqual(
    search("optuna", settings, "hydra.sweeper.n_trials=9").points.slice(0, 5),
    points,
  );
  assert.notDeepEqual(search("optuna", settings, "hydra.sweeper.sampler.seed=1").points, points);
  assert.equal(search("optuna", "", "a=range(0,1000000)").distinct.length, 20);
  assert.equal(search("optuna", "", "a=1").points.length, 1);
  assert.match(search("basic", "n_trials: 2", "a=1,2,3").warned, /every combination is run/);
});

Deno.test("trials cover a small space before they repeat, and a grid sampler stops there", () => {
  const space = ["a=range(0.1,0.3,0.1)", "b=x,y"];
  const all = ["0.1 x", "0.1 y", "0.2 x", "0.2 y", "0.3 x", "0.3 y"];
  const { points } = search("optuna", "n_trials: 8", ...space);
  assert.deepEqual([points.length, points.slice(0, 6).sort()], [8, all]);
  const grid = search("optuna", "n_trials: 8", "hydra/sweeper/sampler=grid", ...space);
  assert.deepEqual(grid.points.sort(), all);
});

Deno.test("each optimiser's own form of search space is read", () => {
  const spaces = {
    optuna: `n_trials: 40, search_space: {
      a: {type: int, low: 1, high: 2}, b: {type: categorical, choices: [x, y]}}`,
    nevergrad: `optim: {budget: 40}, parametrization: {
      a: {lower: 1, upper: 2, integer: true}, b: [x, y]}`,
    ax: `ax_config: {max_trials: 40, params: {
      a: {type: range, bounds: [1, 2]}, b: {type: choice, values: [x, y]}}}`,
  };
  for (const [sweeper, settings] of Object.entries(spaces)) {
    const { points, distinct } = search(sweeper, settings);
    assert.deepEqual([points.length, distinct], [40, ["1 x", "1 y", "2 x", "2 y"]]);
  }
  refuses(() => search("optuna", "search_space: {a: {low: 1}}"), /config.yaml:2.*two bounds/);
});
