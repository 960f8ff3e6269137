import assert from "node:assert/strict";
import { resolve } from "node:path";
import { type ConfigMap, parseYaml, toPlain } from "../../lib/config/mod.ts";
import { formatPlace } from "../../lib/errors.ts";
import { type Files, jobsOf, refuses, resolved } from "./helpers.ts";

const RUN = {
  openKeys: ["generator", "seed", "output", "columns", "launcher", "transforms"],
  rootKey: "generator",
};
const now = new Date(2024, 1, 29, 13, 5, 9);

function run(files: string | Files, ...overrides: string[]) {
  return resolved(files, overrides, RUN);
}

Deno.test("open keys need no plus, and other keys do", () => {
  assert.deepEqual(run("a: 1", "seed=3", "columns.series=id", "transforms=append(x)"), {
    a: 1,
    seed: 3,
    columns: { series: "id" },
    transforms: ["x"],
  });
  refuses(
    () => run("rows: 1", "row=2"),
    /override "row=2": row: no such key.*\n.*did you mean rows/,
  );
  const grouped = {
    "config.yaml": "defaults: [generator: a]",
    "generator/a.yaml": "p: 1",
    "generator/b.yaml": "_target_: B",
  };
  refuses(() => run(grouped, "generator.q=2"), /generator.q: no such key/);
  assert.deepEqual(run(grouped, "generator=b", "generator.q=2"), {
    generator: { _target_: "B", q: 2 },
  });
});

Deno.test("an open key keeps its name, or what its interpolation stands for", () => {
  assert.deepEqual(run("a: 1", "launcher=slurm", "launcher.qos=x"), {
    a: 1,
    launcher: { _target_: "slurm", qos: "x" },
  });
  assert.deepEqual(run("p: {a: 1}\ngenerator: ${p}", "generator.b=2"), {
    p: { a: 1 },
    generator: { a: 1, b: 2 },
  });
});

Deno.test("an open key selects a group's option where there is one, and is otherwise a value", () => {
  const files = {
    "config.yaml": "launcher: {old: 1}",
    "launcher/slurm.yaml": "kind: slurm",
    "launcher/far.yaml": "far: 1",
  };
  assert.deepEqual(run(files, "launcher=slurm", "launcher.partition=x"), {
    launcher: { kind: "slurm", partition: "x" },
  });
  assert.deepEqual(run(files, "launcher=far", "launcher=slurm"), { launcher: { kind: "slurm" } });
  assert.deepEqual(run(files, "launcher=local"), { launcher: "local" });
  assert.deepEqual(run(files, "launcher=null"), { launcher: null });
  assert.deepEqual(run(files, "~launcher"), {});
});

Deno.test("a root with a target is reached with or without the root key", () => {
  const root = "_target_: T\nlow: 0\nhigh: 1";
  assert.deepEqual(run(root, "low=2", "generator.high=3", "generator={size:4}"), {
    _target_: "T",
    low: 2,
    high: 3,
    size: 4,
  });
  assert.equal(jobsOf(root, [], RUN)[0].placeOf(["generator", "high"])?.line, 3);
});

Deno.test("get resolves only what its key needs", () => {
  const [job] = jobsOf(
    "a: ???\nb: ${oc.env:DATAGEN_UNSET}\nc: {d: [1, '${e}'], f: '${a}'}\ne: 2\ng: ${c}",
  );
  assert.equal(job.get(["g", "d", 1]), 2n);
  assert.equal(job.get(["e", "none"]), undefined);
  refuses(() => job.get(["c"]), /config.yaml:1:4: a: missing mandatory value/);
  refuses(() => job.get(["a", "x"]), /a: missing/);
  refuses(() => job.resolve(), /a: missing/);
});

Deno.test("placeOf gives the file or override, through interpolations, or the nearest ancestor", () => {
  const [job] = jobsOf({
    "config.yaml": "defaults: [g: x]\nr: ${g}\nn: 1",
    "g/x.yaml": "a:\n  - 5",
  }, ["n=2"]);
  const where = (...key: (string | number)[]) => formatPlace(job.placeOf(key)!);
  assert.equal(where("r", "a", 0), "g/x.yaml:2:5");
  assert.equal(where("g", "a", 7, "z"), "g/x.yaml:2:3");
  assert.equal(where("n"), 'override "n=2"');
});

Deno.test("explain tells what set a value and what it replaced", () => {
  const files = {
    "config.yaml": "defaults: [g: x, _self_]\ng: {a: 2}\nl: [1]\nd: 0",
    "g/x.yaml": "",
    "g/y.yaml": "a: 1",
  };
  const [job] = jobsOf(files, ["g=y", "g.a=${l.0}", "l=[7]", "~d"]);
  assert.equal(
    job.explain("g.a"),
    `g.a: "\${l.0}"
  set by override "g.a=\${l.0}"
  resolves to 7
  replaced 2 from config.yaml:2:8
  replaced 1 from g/y.yaml:1:4
group g: y
  chosen by override "g=y"
  replaced x from config.yaml:1:12
`,
  );
  assert.equal(
    job.explain("l[0]"),
    'l.0: 7\n  set by override "l=[7]"\n  replaced 1 from config.yaml:3:5\n',
  );
  assert.match(job.explain("d"), /deleted by override "~d"\n {2}replaced 0 from config.yaml:4:4/);
  refuses(() => job.explain("g.b"), /g.b: no such key/);
});

Deno.test("the job's folder is Hydra's, and says whether the user asked for it", () => {
  const [plain] = jobsOf("a: 1", [], { now });
  assert.deepEqual(
    [plain.hydra.outputDir, plain.hydra.outputDirIsSet, plain.hydra.outputDirIsUsed],
    ["outputs/2024-02-29/13-05-09", false, false],
  );
  assert.deepEqual([plain.name, plain.hydra.outputSubdir, plain.hydra.chdir], [
    "config",
    ".hydra",
    false,
  ]);
  const [set] = jobsOf("a: ${hydra:runtime.output_dir}/x", [
    "hydra.run.dir=r/${hydra.job.name}",
    "hydra.output_subdir=null",
  ]);
  assert.deepEqual([
    set.get(["a"]),
    set.hydra.outputDirIsSet,
    set.hydra.outputDirIsUsed,
    set.hydra.outputSubdir,
  ], [resolve("r/config/x"), true, true, null]);
  const sweep = jobsOf("a: 1", ["a=1,2"], { now, multirun: true });
  assert.equal(sweep[1].hydra.outputDir, "multirun/2024-02-29/13-05-09/1");
  refuses(() => jobsOf("a: 1", ["hydra.run.dri=x"]), /did you mean dir/);
  refuses(
    () => jobsOf("a: 1", ["hydra.job.chdir=2"])[0].hydra.chdir,
    /hydra.job.chdir: expected true or false/,
  );
});

Deno.test("the hydra resolver gives the job's facts, and the records hold them", () => {
  const files = {
    "config.yaml": `defaults: [g: x]
n: 0
facts: \${hydra:job.name} \${hydra:job.num} \${hydra:job.override_dirname} \${hydra:runtime.choices.g} \${hydra:runtime.cwd} \${oc.env:RANK}
hydra:
  job:
    name: demo
    env_set: {RANK: '\${hydra:job.num}'}
    config: {override_dirname: {kv_sep: '-', exclude_keys: [skip]}}`,
    "g/x.yaml": "",
    "g/y.yaml": "",
  };
  const [, job] = jobsOf(files, ["n=1e-4", "g=x,y", "+skip=1", "hydra.verbose=true"], {
    multirun: true,
  });
  assert.equal(job.get(["facts"]), `demo 1 g-y,n-0.0001 y ${Deno.cwd()} 1`);
  const records = job.records();
  assert.deepEqual(parseYaml(records.get("config.yaml")!), job.config);
  assert.equal(records.get("overrides.yaml"), "- n=0.0001\n- g=y\n- +skip=1\n");
  assert.match(
    records.get("hydra.yaml")!,
    /^hydra:\n[^]*- hydra.verbose=True\n[^]*override_dirname: g-y,n-0.0001/,
  );
});

Deno.test("Hydra's stock plugins and users' own hydra groups do not break a config", () => {
  const files = {
    "config.yaml": `defaults:
  - hydra: mine
  - _self_
  - override hydra/launcher: submitit_slurm
  - override hydra/sweeper: optuna
  - override hydra/sweeper/sampler: tpe
a: 1`,
    "hydra/mine.yaml":
      "defaults: [override job_logging: disabled, override hydra_logging: colorlog]\nrun: {dir: mine}",
  };
  const [job] = jobsOf(files, ["hydra.launcher.timeout_min=5"]);
  assert.deepEqual([toPlain(job.config), job.hydra.outputDir, job.hydra.logsToFile], [
    { a: 1 },
    "mine",
    false,
  ]);
  refuses(() => jobsOf("a: 1", ["hydra/launcher=jobib"]), /did you mean joblib/);
});

Deno.test("keys keep their types, and integer keys can be reached", () => {
  const [job] = jobsOf("w: {10: a, 2: b}\nr: ${w.2}", ["w.2=c"]);
  assert.deepEqual([...job.resolve().get("w") as ConfigMap], [[10n, "a"], [2n, "c"]]);
  assert.equal(job.get(["r"]), "c");
  const plain = toPlain(parseYaml("__proto__: {polluted: 1}"))!;
  assert.deepEqual([Object.keys(plain), Object.getPrototypeOf(plain)], [
    ["__proto__"],
    Object.prototype,
  ]);
});

Deno.test("list operations refuse what they cannot do, and patches name their line", () => {
  assert.deepEqual(resolved("l: [a, b]\nm: ${l}", ["m=insert(-1,x,y)", "~l.0"]), {
    l: ["b"],
    m: ["a", "x", "y", "b"],
  });
  refuses(() => jobsOf("l: [a]", ["l=remove_at(1)"]), /l: a list of 1 has no item 1/);
  refuses(() => jobsOf("l: [a]", ["l=remove_value(b)"]), /does not hold 'b'/);
  refuses(() => jobsOf("l: [a]", ["k=append(b)"]), /k: no such key/);
  refuses(
    () => jobsOf("defaults:\n  - _patch_:\n    - ~gone"),
    /config.yaml:3:7: gone: cannot delete/,
  );
  const files = {
    "config.yaml": "defaults: [g: x]",
    "g/x.yaml": "defaults: [_patch_@in: [a=2, _here_.b=3]]\nin: {a: 0}\nb: 0",
  };
  assert.deepEqual(resolved(files), { g: { in: { a: 2 }, b: 3 } });
});
