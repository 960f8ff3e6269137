import assert from "node:assert/strict";
import { parseJson, parseYaml, toJson, toYaml, type Value } from "../../lib/config/mod.ts";
import { spell, valueOf as argumentValue } from "../../lib/config/grammar/argument.ts";
import { parseOverride } from "../../lib/config/grammar/override.ts";
import { InputError } from "../../lib/errors.ts";
import { jobsOf, valueOf } from "./helpers.ts";
import { Chance, randomCase } from "./random_configs.ts";

const ROUNDS = Number(Deno.env.get("DATAGEN_FUZZ_ROUNDS") ?? 150);
const PIECES = [
  ..."[]{}(),:='\"\\$.@/~+-*?!&#|<>%_ \t\n\0é😀\ud800",
  ..."${ ??? <<: !!int !!float &a *a --- null 0x 1e999 nan -inf 0 -1 2.5 hydra defaults".split(" "),
  ..."_self_ _patch_ ../ range( sort( glob( interval( int( append( insert( ** // if else a".split(
    " ",
  ),
];

function mutate(text: string, chance: Chance) {
  for (let edits = 1 + chance.below(3); edits > 0; edits--) {
    const at = chance.below(text.length + 1);
    text = text.slice(0, at) + (chance.one(0.8) ? chance.pick(PIECES) : "") +
      text.slice(at + chance.below(3));
  }
  return text;
}

/** Runs `action` for each round, and checks that both outcomes occur and that no other does. */
function fuzz(name: string, action: (chance: Chance) => unknown) {
  Deno.test(`fuzzed ${name} give a result or a config error`, () => {
    let refused = 0;
    for (let round = 0; round < ROUNDS; round++) {
      try {
        action(new Chance(`${name} ${round}`));
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`round ${round}`, { cause: error });
        refused++;
      }
    }
    assert.ok(refused > 0 && refused < ROUNDS);
  });
}

fuzz("files", (chance) => {
  const { files, overrides, multirun } = randomCase(chance.below(1e9));
  const name = chance.pick(["config.yaml", "config.yaml", "g/x.yaml"]);
  files[name] = mutate(files[name], chance);
  for (const job of jobsOf(files, overrides, { multirun })) {
    [job.records(), job.explain(""), job.resolve()];
  }
});

fuzz("overrides", (chance) => {
  const seeds =
    "a=[1,{b:'c'}] ~a.0=1 +g@p=x g=glob([x],exclude=y) a=sort(range(1,2.5,0.5),reverse=true) " +
    "a=insert(0,${b}) b=tag(log,int(interval(1,9))) hydra.run.dir=x hydra.job=1 ~hydra.job.name " +
    "b=json_str({a:1}) hydra.sweeper.params={b:2} hydra.searchpath=[x] a=shuffle(1,2) hydra.mode=RUN";
  const override = mutate(chance.pick(seeds.split(" ")), chance);
  const files = { "config.yaml": "a: [1]\nb: 2", "g/x.yaml": "c: 3" };
  for (const job of jobsOf(files, [override], { multirun: chance.one(0.5) })) {
    [job.resolve(), job.records(), job.name];
  }
});

fuzz("interpolations", (chance) => {
  const names =
    "hya.add hya.pow hya.mul hya.ceildiv hya.log hya.max hya.len hya.iter_join hya.np.array " +
    "hya.braceexpand hya.to_path hya.sinh oc.select oc.create oc.decode oc.env oc.dict.values now hydra eval";
  const args = [
    "0",
    "-2.5",
    "nan",
    "inf",
    "a",
    "${a}",
    "${b}",
    "[1,[2]]",
    "{k:1}",
    "null",
    "'{1..3}'",
    "'round(2**-1,3)//7'",
    "%Y",
  ];
  const list = Array.from({ length: 1 + chance.below(2) }, () => chance.pick(args)).join();
  valueOf(
    `\${${chance.pick(names.split(" "))}:${chance.one(0.5) ? mutate(list, chance) : list}}`,
    "a: [1]\nb: {c: 2}",
  );
});

function randomText(chance: Chance) {
  return chance.times(
    3,
    () => chance.pick([...PIECES, "yes", "1:30", "017", "\x85", "\u2028", "\r"]),
  ).join("");
}

function randomValue(chance: Chance, depth: number): Value {
  const kind = chance.below(depth ? 6 : 4);
  const child = () => randomValue(chance, depth - 1);
  if (kind === 4) return chance.times(3, child);
  if (kind === 5) return new Map(chance.times(3, () => [randomText(chance), child()]));
  if (kind === 3) {
    return chance.pick([null, true, 2n ** 64n - 1n, -1n, 1, -0, NaN, -Infinity, 1e21, 5e-324]);
  }
  return kind ? randomText(chance) : (chance.draw() - 0.5) * 10 ** (chance.below(60) - 30);
}

Deno.test("what is written as YAML or JSON is read back exactly", () => {
  const chance = new Chance("round trip");
  for (let round = 0; round < ROUNDS; round++) {
    const value = [randomValue(chance, 3)];
    assert.deepEqual(parseYaml(toYaml(value)), value);
    assert.deepEqual(parseJson(toJson(value, round % 3)), value);
  }
  const longKey = new Map([["k".repeat(2000), [1n]]]);
  assert.deepEqual(parseYaml(toYaml(longKey)), longKey);
});

Deno.test("a string in a job's overrides is read back exactly", () => {
  const chance = new Chance("spelling");
  for (let round = 0; round < ROUNDS; round++) {
    const text = randomText(chance);
    assert.deepEqual(argumentValue(parseOverride(`a=${spell([text, 1n])}`).value!), [text, 1n]);
  }
});
