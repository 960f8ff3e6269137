/** Seeded random config folders and command lines. */
import { draws } from "../../lib/config/draws.ts";

export interface RandomCase {
  files: Record<string, string>;
  overrides: string[];
  multirun: boolean;
}

const KEYS = ["a", "b", "c", "d", "g", "h", "sub"];
const OPTIONS = ["x", "y", "z"];
const PACKAGES = ["p", "p.q", "a", "_global_", "_here_", "_global_.b", "_group_"];
const YAML_SCALARS = [
  ..."0 1 -7 2.5 1e3 1.0 -0.0 017 0x1F 1_000 12:30 yes Off true null ~ y 0o17 2024-01-02".split(
    " ",
  ),
  ..."word 'two' \"it's\" '' .5 -.5 1e-7 1e22 18446744073709551617 '1' None é".split(" "),
];
const WORDS = [
  ..."0 1 -7 +3 2.5 1e3 3. .5 1_0 007 true FALSE null yes word a-b a/b.c x:y 1e -".split(" "),
  ..."'1' \"a,b\" '' 'it\\'s' a\\,b \\[x\\] a\\\\b 'a\\b' 1e-5 ??? $x".split(" "),
  ..."int(2.9) float(2) str(1.50) bool(0) int('12') str(true) sort([3,1,2]) float([1,2])".split(
    " ",
  ),
  "two words",
  " 5 ",
];
const SWEEPS = [
  ..."1,2 a,'b,c' choice(1.0,true) range(3) range(1,0,-0.4) range(0.1,0.9,0.35) [1],[2,3]".split(
    " ",
  ),
  ..."sort(3,1.5) tag(t,choice(u,v)) float(range(2)) {a:1},{b:2} 1e-4,1e-5 a\\=b,c".split(" "),
  ..."int(1.5,'2') sort(range(2),reverse=true) null,0 'a\\\\',\"b\"".split(" "),
];

export class Chance {
  readonly draw;

  constructor(seed: string) {
    this.draw = draws(seed);
  }

  one(chance: number) {
    return this.draw() < chance;
  }

  below(count: number) {
    return Math.floor(this.draw() * count);
  }

  pick<T>(items: ArrayLike<T>) {
    return items[this.below(items.length)];
  }

  some<T>(items: readonly T[], chance: number) {
    return items.filter(() => this.one(chance)).map((item) => ({ item, rank: this.draw() }))
      .sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }

  times<T>(most: number, make: () => T) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}

class Author extends Chance {
  path() {
    return [this.pick(KEYS), ...this.one(0.4) ? [this.pick([..."abc0"])] : []].join(".");
  }

  template(): string {
    const reference = () =>
      `\${${
        this.one(0.7)
          ? this.pick(["n", "m", "m.a", "l", "l[1]", "s"])
          : this.pick(["", "", ".", ".."]) + this.path()
      }}`;
    return this.pick([
      reference,
      reference,
      () => `v${reference()}_${reference()}`,
      () => `\${oc.select:${this.path()},${this.pick(["1", "[a, 2]", "null", "${n}"])}}`,
      () =>
        `\${hya.${this.pick(["add", "mul", "floordiv", "pow", "max"])}:\${n},${
          this.pick(["2", "-1.5"])
        }}`,
      () => `\${oc.dict.${this.pick(["keys", "values"])}:m}`,
      () => `\${oc.create:{k: ${reference()}}}`,
      () => `\${hya.len:${reference()}}`,
      () => `\\${reference()}`,
    ])();
  }

  yaml(depth: number, key: string): string {
    // A key keeps mostly to one shape, or few merges would succeed.
    const shape = this.one(0.08) ? this.pick([..."abc"]) : key;
    if (depth && "a g h sub".includes(shape) && this.one(0.8)) return this.mapping(depth - 1);
    if (depth && shape === "b" && this.one(0.7)) {
      return `[${this.times(3, () => this.yaml(depth - 1, this.pick([..."ac"]))).join(", ")}]`;
    }
    if (this.one(0.04)) return "'???'";
    return this.one(0.2) ? JSON.stringify(this.template()) : this.pick(YAML_SCALARS);
  }

  mapping(depth: number) {
    return `{${
      this.some([..."abcd"], 0.5).map((key) => `${key}: ${this.yaml(depth, key)}`).join(", ")
    }}`;
  }

  target(chance: number) {
    return this.one(chance) ? `@${this.pick(PACKAGES)}` : "";
  }

  option(): string {
    if (this.one(0.8)) return this.pick(OPTIONS);
    return this.pick(["null", "[x, y]", "[z]", "[]", "x.yaml", "???", "absent", "${h}", "${g}"]);
  }

  entry(group: string) {
    return `${this.one(0.15) ? "optional " : ""}${group}${this.target(0.2)}: ${this.option()}`;
  }

  file(entries: string[], overrides: string[], header = false) {
    const listed = this.some([...entries, ...this.one(0.6) ? ["_self_"] : []], 1);
    const defaults = [
      ...listed,
      ...overrides.map((group) => `override ${group}: ${this.pick(OPTIONS)}`),
    ];
    return [
      ...header
        ? [`# @package ${this.pick(["_global_", "_global_", "p", "_group_", "_group_._name_"])}`]
        : [],
      ...defaults.length ? ["defaults:", ...defaults.map((entry) => `  - ${entry}`)] : [],
      ...this.some(KEYS, 0.35).map((key) => `${key}: ${this.yaml(2, key)}`),
      "",
    ].join("\n");
  }

  element(depth: number): string {
    if (depth && this.one(0.12)) {
      return `[${this.times(3, () => this.element(depth - 1)).join(this.pick([",", " , "]))}]`;
    }
    if (depth && this.one(0.15)) {
      return `{${this.some([..."abc"], 0.4).map((key) => `${key}:${this.element(depth - 1)}`)}}`;
    }
    return this.one(0.1) ? `'${this.template()}'` : this.pick(WORDS);
  }

  override(multirun: boolean) {
    if (this.one(0.3)) {
      const group = this.pick([..."gggh", "g/sub"]) + this.target(0.08);
      if (multirun && this.one(0.6)) {
        return `${group}=${this.pick(["x,y", "glob(*,exclude=[y])", "glob([z,?])"])}`;
      }
      return this.pick([
        `${group}=y`,
        `${group}=z`,
        `${group}=[y,x]`,
        `~${group}`,
        `~${group}=x`,
        `+h@r=x`,
        "+e=x",
        "+e=y",
        `+${group}=y`,
      ]);
    }
    const known = this.one(0.55);
    const key = known ? this.pick(["n", "s", "m", "m.a", "m.b", "l.0", "l"]) : this.path();
    if (this.one(0.12)) return `~${key}${this.one(0.2) ? "=3" : ""}`;
    const prefix = this.pick(known ? ["", "", "", "++"] : ["", "+", "++", "++", "++"]);
    return `${prefix}${key}=${multirun && this.one(0.5) ? this.pick(SWEEPS) : this.element(2)}`;
  }

  case(): RandomCase {
    const groups = this.some(["g", "h"], 0.85);
    const multirun = this.one(0.12);
    const entries = [
      ...groups.map((group) => this.entry(group)),
      ...this.some(["base", "h/z", "base@p"], 0.15),
    ];
    const files: Record<string, string> = {
      "config.yaml": this.file(entries, this.some(groups, 0.08)) +
        "n: 3\ns: text\nl: [1, two]\nm: {a: 1.5, b: [x]}\n",
      "base.yaml": this.file(this.one(0.2) ? [this.entry("g/sub")] : [], []),
    };
    for (const option of OPTIONS) {
      const sibling = option !== "z" && this.one(0.15) ? ["z"] : [];
      const inner = [
        ...this.one(0.4) ? [this.entry("sub")] : [],
        ...this.one(0.1) ? [this.entry("/h")] : [],
      ];
      files[`g/${option}.yaml`] = this.file([...sibling, ...inner], [], this.one(0.15));
      files[`h/${option}.yaml`] = this.file(sibling, [], this.one(0.15));
      files[`g/sub/${option}.yaml`] = this.file([], [], this.one(0.15));
      files[`e/${option}.yaml`] = "# @package _global_\n" +
        this.file([], this.some(groups, 0.5).map((group) => `/${group}`));
    }
    return { files, overrides: this.times(3, () => this.override(multirun)), multirun };
  }
}

export function randomCase(seed: number | string) {
  return new Author(`case ${seed}`).case();
}
