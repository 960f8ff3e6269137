import assert from "node:assert/strict";
import { composeJobs, parseYaml } from "../../lib/config/mod.ts";
import { folderOf, jobsOf, refuses, resolved, valueOf } from "./helpers.ts";

function lines(count: number, line: (i: number) => string) {
  return Array.from({ length: count }, (_, i) => line(i + 1)).join("\n") + "\n";
}

Deno.test("a file past the size limit is refused, also one without an end", () => {
  using folder = folderOf({ "big.yaml": `a: ${"x".repeat(4 * 2 ** 20)}` });
  refuses(
    () => composeJobs({ file: `${folder.path}/big.yaml`, overrides: [] }),
    /big.yaml: .*4,194,304 bytes/,
  );
  refuses(() => jobsOf(`a: [${"1,".repeat(500_001)}]`), /config.yaml: .*500,000 lines and commas/);
  if (Deno.build.os === "windows") return;
  refuses(() => composeJobs({ file: "/dev/zero", overrides: [] }), /4,194,304 bytes/);
});

Deno.test("nesting is limited in every grammar", () => {
  const deep = "[".repeat(100_000);
  const tooDeep = /nesting exceeds the limit of 100 levels/;
  assert.ok(parseYaml("[".repeat(100) + "]".repeat(100)));
  refuses(() => jobsOf(`a: ${deep}`), /config.yaml:1:\d+: nesting/);
  refuses(() => jobsOf(`a:\n${"- ".repeat(50_000)}1`), tooDeep);
  refuses(() => jobsOf("a: 1", [`a=${deep}`]), tooDeep);
  refuses(() => jobsOf("a: 1", [`a=${"int(".repeat(5000)}`]), tooDeep);
  refuses(() => jobsOf("a: 1", [`+${"b.".repeat(5000)}c=1`]), tooDeep);
  refuses(() => jobsOf(`# @package ${"b.".repeat(5000)}c\na: 1`), tooDeep);
  refuses(() => valueOf("${".repeat(5000)), tooDeep);
  refuses(() => valueOf(`\${eval:'${"(".repeat(5000)}'}`), tooDeep);
  refuses(() => valueOf(`\${eval:'${"-".repeat(5000)}1'}`), tooDeep);
  refuses(() => valueOf(`\${hya.braceexpand:'${"{".repeat(5000)}'}`), tooDeep);
  refuses(() => resolved(lines(200, (i) => `a${i}: ["\${a${i + 1}}"]`) + "a201: 1"), tooDeep);
});

Deno.test("expansions that double are cut short", () => {
  refuses(
    () => jobsOf("a0: &a0 [x]\n" + lines(40, (i) => `a${i}: &a${i} [*a${i - 1}, *a${i - 1}]`)),
    /alias expansion/,
  );
  const pair = (i: number) => `["\${a${i - 1}}", "\${a${i - 1}}"]`;
  refuses(
    () => resolved("a0: 1\n" + lines(40, (i) => `a${i}: ${pair(i)}`)),
    /interpolation expansion/,
  );
  refuses(
    () => resolved("a0: x\n" + lines(40, (i) => `a${i}: \${a${i - 1}}\${a${i - 1}}`)),
    /interpolation expansion/,
  );
  for (const call of ["oc.create:", "oc.select:none,"]) {
    const doubling = lines(40, (i) => `a${i}: \${${call}[\${a${i - 1}},\${a${i - 1}}]}`);
    refuses(() => valueOf("${hya.len:${a40}}", `a0: 1\n${doubling}`), /interpolation expansion/);
  }
  refuses(() => valueOf("${hya.mul:ab,1000000000000}"), /4,000,000 characters/);
  refuses(() => valueOf("${hya.mul:[1],1000000000000}"), /500,000 values/);
  refuses(() => valueOf("${hya.braceexpand:'{1..999999999999}'}"), /100,000 results/);
  refuses(() => valueOf(`\${hya.braceexpand:'${"{a,b}".repeat(40)}'}`), /100,000 results/);
  const files = Object.fromEntries(
    Array.from(
      { length: 30 },
      (_, i) => [`c${i}.yaml`, i < 29 ? `defaults: [c${i + 1}, c${i + 1}]` : ""],
    ),
  );
  refuses(() => jobsOf({ ...files, "config.yaml": "defaults: [c0]" }), /1,000 configs/);
});

Deno.test("a chain of interpolations is followed up to its limit", () => {
  const chain = (length: number) =>
    lines(length, (i) => `a${i}: \${hya.add:\${a${i + 1}},1}`) + `a${length + 1}: 0`;
  assert.equal(jobsOf(chain(250))[0].get(["a1"]), 250n);
  refuses(() => resolved(chain(251)), /250 links/);
});

Deno.test("integers are limited to 4,300 digits", () => {
  assert.equal(valueOf("${hya.pow:10,4299}"), 10n ** 4299n);
  assert.equal(valueOf("${hya.pow:-1,99999999999999999999}"), -1n);
  for (const text of ["${hya.pow:10,4300}", "${eval:'9**9**9'}", "${eval:'10**4000*10**4000'}"]) {
    refuses(() => valueOf(text), /4,300 digits/);
  }
  for (const digits of ["9".repeat(4301), `0x${"f".repeat(4000)}`, `1${":59".repeat(3000)}`]) {
    refuses(() => jobsOf(`a: ${digits}`), /config.yaml:1:4: .*4,300 digits/);
  }
  refuses(() => jobsOf("a: 1", [`a=${"9".repeat(4301)}`]), /4,300 digits/);
});

Deno.test("a sweep is limited to 10,000 jobs", () => {
  const sweeps = [
    ["a=range(1e18)"],
    ["a=range(1000000000000)"],
    ["a=range(0,1,1e-300)"],
    ["a=shuffle(range(1e9))"],
    ["a=range(101)", "+b=range(100)"],
    ["a=interval(0,1)", "hydra.sweeper.n_trials=10001"],
  ];
  for (const overrides of sweeps) {
    refuses(() => jobsOf("a: 1", overrides, { multirun: true }), /10,000 jobs/);
  }
});

Deno.test("every kind of cycle is named", () => {
  refuses(() => resolved("a: ${b}\nb: x${a}"), /cycle: a -> b -> a/);
  refuses(() => resolved("a: {b: '${a}'}"), /config.yaml:1:8: a.b: .*cycle/);
  refuses(() => resolved("a: ['${b}']\nb: ['${a}']"), /cycle/);
  refuses(() => resolved("a: {b: '${oc.dict.values:a}'}"), /cycle/);
  refuses(() => valueOf("${oc.decode:${y}}", "y: \\${oc.decode:\\${y}}"), /nest|cycle/);
  refuses(() => valueOf("${oc.create:${y}}", "y: 'k: \\${oc.create:\\${y}}'"), /nest|cycle/);
  refuses(() => jobsOf("a: &a [*a]"), /cycle/);
  refuses(
    () => jobsOf({ "config.yaml": "defaults: [b]", "b.yaml": "defaults: [config]" }),
    /config.yaml -> b.yaml -> config.yaml/,
  );
  refuses(() => valueOf("${hydra:runtime.output_dir}", "hydra: {run: {dir: '${x}'}}"), /cycle/);
});
