import assert from "node:assert/strict";
import { toPlain } from "../../lib/config/mod.ts";
import { jobsOf, refuses } from "./helpers.ts";

function sweep(...overrides: string[]) {
  return jobsOf("a: 0\nb: 0\nc: 0\nseed: 0", overrides, { multirun: true });
}

function valuesOf(...overrides: string[]) {
  return sweep(...overrides).map((job) => job.get(["a"]) as number);
}

Deno.test("an interval is sampled by seed, a stated number of times", () => {
  const sample = (...more: string[]) =>
    valuesOf("a=interval(2,3)", "hydra.sweeper.n_trials=200", ...more);
  const points = sample();
  assert.equal(new Set(points).size, 200);
  assert.ok(points.every((point) => point >= 2 && point < 3));
  assert.ok(Math.abs(points.reduce((sum, point) => sum + point) / 200 - 2.5) < 0.07);
  assert.deepEqual(valuesOf("a=interval(2,3)"), points.slice(0, 10));
  assert.notDeepEqual(valuesOf("a=interval(2,3)", "seed=1"), points.slice(0, 10));
  assert.deepEqual(
    valuesOf("a=interval(2,3)", "seed=1", "hydra.sweeper.seed=0"),
    points.slice(0, 10),
  );
  refuses(() => sweep("a=interval(1,1)"), /start below its end/);
  refuses(() => sweep("a=interval(0,1)", "hydra.sweeper.n_trials=0"), /positive integer/);
});

Deno.test("intervals can be integer or logarithmic, and vary together", () => {
  const many = "hydra.sweeper.n_trials=60";
  assert.deepEqual(new Set(valuesOf("a=int(interval(1,4))", many)), new Set([1n, 2n, 3n]));
  const small = valuesOf("a=tag(log,interval(1e-8,1))", many).filter((point) => point < 1e-4);
  assert.ok(small.length > 18 && small.length < 42);
  const jobs = sweep("a=interval(0,1)", "b=x,y", "c=interval(0,1)", "hydra.sweeper.n_trials=3");
  assert.equal(jobs.length, 6);
  assert.equal(new Set(jobs.map((job) => `${job.get(["a"])} ${job.get(["c"])}`)).size, 3);
  assert.notEqual(jobs[0].get(["a"]), jobs[0].get(["c"]));
});

Deno.test("shuffle permutes, the same way each time", () => {
  const order = valuesOf("a=shuffle(range(20))");
  const sorted = valuesOf("a=range(20)");
  assert.notDeepEqual(order, sorted);
  assert.deepEqual(new Set(order), new Set(sorted));
  assert.deepEqual(valuesOf("a=shuffle(range(20))"), order);
});

Deno.test("sort keeps the values of a range, and casts keep their types", () => {
  assert.deepEqual(valuesOf("a=sort(range(0,10,4),reverse=true)"), [8n, 4n, 0n]);
  assert.deepEqual(sweep("a=str(1,2)").map((job) => [job.get(["a"]), ...job.overrides]), [[
    "1",
    "a='1'",
  ], ["2", "a='2'"]]);
  assert.deepEqual(valuesOf("a=json_str({k:[1,'x, y']})"), ['{"k": [1, "x, y"]}']);
});

Deno.test("a config can ask for its own sweep, which the command line changes", () => {
  const files = {
    "config.yaml":
      "defaults: [g: '???']\nn: 0\nhydra: {mode: MULTIRUN, sweeper: {params: {g: glob(*), n: '1,2'}}}",
    "g/x.yaml": "v: x",
    "g/y.yaml": "v: y",
  };
  assert.equal(jobsOf(files).length, 4);
  assert.deepEqual(jobsOf(files, ["n=5", "g.v=z"]).map((job) => [job.number, ...job.overrides]), [
    [0, "g=x", "n=5", "g.v=z"],
    [1, "g=y", "n=5", "g.v=z"],
  ]);
});

Deno.test("list operations add up in a sweep, and now is one instant", () => {
  const jobs = jobsOf("l: []\nt: ${now:%s.%f}", ["l=append(1)", "+n=range(50)", "l=append(2)"], {
    multirun: true,
  });
  assert.deepEqual(toPlain(jobs[49].get(["l"])!), [1, 2]);
  assert.equal(new Set(jobs.map((job) => job.get(["t"]))).size, 1);
});

Deno.test("a sweep that cannot run says why", () => {
  refuses(() => sweep("a=range(0)"), /no values/);
  refuses(() => sweep("a=range(0,1,0)"), /cannot be zero/);
  refuses(() => sweep("a=glob(*)"), /needs a config group/);
  refuses(() => sweep("a=sort(1,x)"), /cannot compare/);
  refuses(() => sweep("a=rnage(3)"), /did you mean range/);
  refuses(() => sweep("a=range(3,stpe=1)"), /unexpected argument "stpe"/);
  refuses(() => sweep("hydra.run.dir=a,b"), /cannot be swept/);
  refuses(() => jobsOf("a: 1", ["a=range(3)"]), /add -m/);
});
