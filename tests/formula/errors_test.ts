import assert from "node:assert/strict";
import { partsOf } from "../../lib/config/grammar/expression.ts";
import { placeWithin } from "../../lib/config/yaml/columns.ts";
import { readYaml } from "../../lib/config/yaml/read.ts";
import { InputError } from "../../lib/errors.ts";
import { parseFormula } from "../../lib/formula/mod.ts";
import { compiledOf, rowsOf, seeded } from "../support.ts";
import { formula, refuses } from "./support.ts";

Deno.test("a mistake has its place in the formula, and its fix", () => {
  const cases: [string, string, RegExp][] = [
    ["1 + sine(t)", "sine", /unknown function "sine"\s+did you mean sin\?/],
    ["np.random.randn()", "np", /did you mean normal\?/],
    ["2 * wekday", "wekday", /did you mean weekday\?/],
    ["t + normal", "normal", /it is a function/],
    ["normal(0, sd=1)", "sd", /did you mean std\?/],
    ["normal(0, mean=1)", "mean", /given twice/],
    ["normal(0, -1)", "-1", /std must not give negative/],
    ["sin(1, 2)", "2", /too many arguments/],
    ["1 + clip(t, 0)", "clip", /needs high/],
    ["lag(t, 0.5)", "0.5", /whole number/],
    ["t ^ 2", "^", /write \*\*/],
    ["2t", "t", /operator is missing/],
    ["1 + [2]", "[", /a list is no value/],
    ["__import__('os')", "'", /no text/],
  ];
  for (const [text, culprit, message] of cases) {
    assert.throws(() => compiledOf({ generator: text, seq_len: 4 }), (error: InputError) => {
      assert.match(error.message, message);
      assert.equal(error.details.offset, text.indexOf(culprit), text);
      return true;
    });
  }
});

Deno.test("a check that fails as the rows are made has its place too", async () => {
  const failing = rowsOf({ generator: "1 + poisson(normal())", seq_len: 99 });
  await assert.rejects(failing, (error: InputError) => error.details.offset === 12);
});

Deno.test("a term that float32 drowns is warned of", () => {
  const warned = (generator: string, dtype?: string) =>
    compiledOf({ generator, seq_len: 4, dtype }).warnings.length;
  assert.deepEqual([warned("1e9 + normal()"), warned("normal(1e9, 1)")], [1, 1]);
  assert.deepEqual([warned("1e9 + normal()", "float64"), warned("1e3 + normal()")], [0, 0]);
});

Deno.test("a character is found in plain, quoted and block scalars", () => {
  const sources = [
    "y: 1 + oops",
    "y:   '1 + oops'",
    'y: "1 +\\n \\t oops"',
    "y: &a 1 +\n    oops * 2",
    "y: >-  # a note\n  1 +\n\n    2 * oops\n",
    "y: |\n  1 +\n  oops\n",
    "{y: 'max(${n}, ${n}) + oops + ${n}'}",
  ];
  for (const source of sources) {
    const node = readYaml(source, "a.yaml").child("y")!;
    const value = String(node.content).replaceAll("${n}", "123456.5");
    const { line, column } = placeWithin(node.place!, value, value.indexOf("oops"));
    assert.equal(source.split("\n")[line! - 1].slice(column! - 1, column! + 3), "oops", source);
  }
});

Deno.test("length and depth have limits", async () => {
  await refuses("1+".repeat(6000) + "1", /limit of 10,000 characters/);
  for (const opening of ["(", "-", "not ", "2**", "sin(", "1 if 1 else "]) {
    await refuses(opening.repeat(200) + "1", /limit of 100 levels/);
  }
  await refuses(formula({ _x: "1" }), /only names that start with _/);
  assert.equal(partsOf(parseFormula("t+".repeat(4000) + "1").root).length, 4001);
});

Deno.test("any text is a formula or an InputError that points into it", () => {
  const random = seeded(15);
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
  const atoms =
    "t y y x 0 1 2 -1 0.5 1e999 nan True series seq_len hour [1,2] [] 99999999999999999999"
      .split(" ");
  const calls = "lag lag diff max normal poisson randint choice per_series rolling_std median " +
    "round int sin where bernoulli cumprod is_missing truncnormal";
  const noise = [..."()[],=`'.\\$é \n", "if", "else", "not", "k=", "**", "constructor", "\0"];
  const operators = "+ - * / // % ** < == and or".split(" ");
  const grown = (depth: number): string => {
    const kind = depth && random();
    if (kind < 0.2) return random() < 0.04 ? pick(noise) : pick(atoms);
    if (kind < 0.5) return `(${grown(depth - 1)} ${pick(operators)} ${grown(depth - 1)})`;
    if (kind < 0.53) return grown(depth - 1) + pick(noise) + grown(depth - 1);
    const args = Array.from({ length: pick([1, 1, 1, 2, 3]) }, () => grown(depth - 1));
    return `${pick(calls.split(" "))}(${args.join(", ")})`;
  };
  let accepted = 0;
  for (let i = 0; i < 600; i++) {
    const text = grown(pick([1, 2, 3]));
    try {
      compiledOf({ generator: formula({ x: "lag(y, 1, 0)", y: text }), seq_len: 3 });
      accepted += 1;
    } catch (error) {
      assert.ok(error instanceof InputError, `${text}\n${(error as Error).stack}`);
      assert.ok(error.details.offset! <= Math.max(text.length, 4), `${text}: ${error.message}`);
    }
  }
  assert.ok(accepted > 100 && accepted < 500, `${accepted} were accepted`);
});
