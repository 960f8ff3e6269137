import assert from "node:assert/strict";
import { homedir } from "node:os";
import { ConfigArray, defaultResolvers, ResolverRegistry } from "../../lib/config/mod.ts";
import { folderOf, jobsOf, refuses, resolved, valueOf } from "./helpers.ts";

Deno.test("eval computes as Python does", () => {
  const cases = {
    "1 + 2 * 3 ** 2": 19n,
    "-2 ** 2": -4n,
    "2 ** -1": 0.5,
    "2 ** 3 ** 2": 512n,
    "7 / 7": 1,
    "-7 // 2 + -7 % 3": -2n,
    "10 ** -4": 0.0001,
    "round(2.5) + round(0.125, 2)": 2.12,
    "max(1, 2.0) * math.sqrt(4)": 4,
    "1 / 0 if 2 < 1 < 3 else True + 1": 2n,
    "0 or not 1 and 5": false,
    "sum(${l}) + ${l.0}": 4n,
  };
  for (const [formula, value] of Object.entries(cases)) {
    assert.equal(valueOf(`\${eval:'${formula}'}`, "l: [1, 2]"), value, formula);
  }
  assert.equal(valueOf("${eval:${n}*2}", "n: 21"), 42n);
});

Deno.test("eval runs no code", () => {
  for (
    const code of [
      '__import__("os")',
      "Deno.exit(1)",
      "constructor",
      "(1).real",
      "[1][0]",
      '"a"',
      "1;2",
    ]
  ) {
    refuses(() => valueOf(`\${eval:'${code}'}`), /x: eval: [^]*arithmetic only/);
  }
});

Deno.test("arithmetic faults are config errors with a place", () => {
  refuses(() => valueOf("${hya.sqrt:-1}"), /config.yaml:1:4: x: hya.sqrt: .*not a real number/);
  refuses(() => valueOf("${hya.exp:1000}"), /too large/);
  refuses(() => valueOf("${hya.log:0}"), /no logarithm/);
  refuses(() => valueOf("${hya.add:1,a}"), /expected a number, got a string/);
  refuses(() => valueOf("${hya.sub:1}"), /takes 2 argument/);
  refuses(() => valueOf("${pow:1,2}"), /did you mean hya.pow/);
});

Deno.test("braces expand as in Bash", () => {
  const cases = {
    "f_{1..3}.txt": ["f_1.txt", "f_2.txt", "f_3.txt"],
    "'{a,b{08..10..2}}{,!}'": ["a", "a!", "b08", "b08!", "b10", "b10!"],
    "'{c..a}{x}'": ["c{x}", "b{x}", "a{x}"],
  };
  for (const [pattern, words] of Object.entries(cases)) {
    assert.deepEqual(valueOf(`\${hya.braceexpand:${pattern}}`), words);
  }
  refuses(() => valueOf("${hya.braceexpand:'{a,b'}"), /unbalanced/);
});

Deno.test("arrays and dtypes are typed as in numpy and torch", () => {
  assert.deepEqual(
    valueOf("${hya.np.array:[[1,2.5],[true,4]]}"),
    new ConfigArray([[1, 2.5], [1, 4]], "float64"),
  );
  assert.deepEqual(valueOf("${hya.torch.tensor:[1.5]}"), new ConfigArray([1.5], "float32"));
  assert.deepEqual(
    valueOf("${hya.torch.tensor:${l}}", "l: [1, 2]"),
    new ConfigArray([1n, 2n], "int64"),
  );
  assert.equal(valueOf("${hya.torch.dtype:long}"), "int64");
  assert.equal(valueOf("as ${y}", "y: ${hya.torch.dtype:half}"), "as torch.float16");
  refuses(() => valueOf("${hya.np.array:[[1],[2,3]]}"), /one length/);
  refuses(() => valueOf("${hya.torch.dtype:float33}"), /did you mean float32/);
});

Deno.test("paths are made absolute, through links", { ignore: Deno.build.os === "windows" }, () => {
  using folder = folderOf({ "real/deep/file": "" });
  Deno.symlinkSync(`${folder.path}/real/deep`, `${folder.path}/link`);
  assert.equal(valueOf(`\${hya.path:'${folder.path}/link/../new'}`), `${folder.path}/real/new`);
  assert.equal(valueOf("${hya.path:a/./b/..}"), `${Deno.cwd()}/a`);
  assert.equal(valueOf("${hya.path:~/absent}"), `${Deno.realPathSync(homedir())}/absent`);
  assert.equal(
    valueOf(`\${hya.to_path:'file://${folder.path}/caf%C3%A9%20x?q'}`),
    `${folder.path}/café x`,
  );
});

Deno.test("now formats local time", () => {
  const now = new Date(2021, 0, 3, 0, 5, 9, 42);
  const config = resolved("t: ${now:%F %T.%f %a %b %-d %j %I%p %G-%V %U %%Y}", [], { now });
  assert.deepEqual(config, { t: "2021-01-03 00:05:09.042000 Sun Jan 3 003 12AM 2020-53 01 %Y" });
});

Deno.test("oc.deprecated warns once, and a resolver's result is not resolved again", () => {
  const warnings: string[] = [];
  const jobs = jobsOf("old: ${oc.deprecated:new}\nnew: 0", ["new=1,2"], {
    multirun: true,
    warn: (text) => warnings.push(text),
  });
  assert.deepEqual(jobs.map((job) => job.get(["old"])), [1n, 2n]);
  assert.deepEqual(warnings, ["old is deprecated; use new"]);
  assert.equal(valueOf("${oc.env:DATAGEN_UNSET,'\\${y}'}"), "${y}");
});

Deno.test("resolvers are registered in the default registry or an isolated one", () => {
  const resolvers = new ResolverRegistry()
    .register("my.twice", (x: number) => ({ twice: [x * 2] }))
    .register("my.same", (x: unknown) => x, { exact: true })
    .register("my.fail", () => JSON.parse("{"));
  assert.deepEqual(resolved("a: ${my.twice:${hya.add:1,2}}\nb: ${a.twice.0}", [], { resolvers }), {
    a: { twice: [6] },
    b: 6,
  });
  assert.equal(jobsOf("a: ${my.same:2.0}", [], { resolvers })[0].get(["a"]), 2);
  refuses(() => resolved("a: ${my.fail:}", [], { resolvers }), /config.yaml:1:4: a: my.fail: /);
  refuses(() => valueOf("${my.twice:1}"), /unknown resolver/);
  refuses(() => resolvers.register("hya.add", () => 0), /already registered/);
  resolvers.register("hya.add", () => 0, { replace: true });
  assert.deepEqual(resolved("a: ${hya.add:1,2}", [], { resolvers }), { a: 0 });
  defaultResolvers.register("test.everywhere", () => "yes");
  assert.deepEqual([valueOf("${test.everywhere:}"), resolvers.has("test.everywhere")], [
    "yes",
    false,
  ]);
});
