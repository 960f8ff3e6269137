import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { ignoringInputError } from "../../lib/config/fault.ts";
import { parseJson, toJson } from "../../lib/config/mod.ts";
import { jobsOf } from "../config/helpers.ts";
import { Chance } from "../config/random_configs.ts";
import { runPython } from "./python.ts";

const chance = new Chance("values");

function many(count: number, make: () => string) {
  return Array.from({ length: count }, make);
}

function number() {
  const real = () =>
    ((chance.draw() - 0.3) * 10 ** (chance.below(5) - 1)).toFixed(1 + chance.below(4));
  return chance.one(0.5) ? String(chance.below(24) - 6) : real();
}

function call(name: string, ...args: string[]) {
  return `x: ${JSON.stringify(`\${${name}:${args}}`)}`;
}

function formula(depth: number): string {
  if (depth === 0) return number();
  const inner = () => formula(chance.below(depth));
  return chance.pick([
    () => `${inner()} ${chance.pick("+ - * / // % < ==".split(" "))} ${inner()}`,
    () => `(${inner()}) * abs(${number()}) ** ${chance.below(7) - 3}`,
    () => `${chance.pick(["round", "int", "abs", "math.ceil", "float", "-"])}(${inner()})`,
    () => `${chance.pick(["min", "max"])}(${inner()}, ${inner()})`,
    () => `round(${inner()}, ${chance.below(5) - 1})`,
  ])();
}

const BRACES = [
  "a",
  "{b,c}",
  "{1..3}",
  "{08..11}",
  "{5..-2..3}",
  "{x,{y,z}w}",
  "{,}",
  "{q}",
  "{Y..b}",
  "{}",
  ",",
  "{-01..1}",
];

const EXACT = [
  ...many(
    500,
    () =>
      call(
        `hya.${chance.pick("add sub mul pow pow truediv floordiv ceildiv min log".split(" "))}`,
        number(),
        number(),
      ),
  ),
  ...many(300, () => call(`hya.${chance.pick(["exp", "log", "sqrt", "neg", "sha256"])}`, number())),
  ...many(300, () => call("eval", `'${formula(3)}'`)),
  ...many(
    80,
    () => call("hya.braceexpand", `'${chance.times(3, () => chance.pick(BRACES)).join("")}'`),
  ),
  ...many(
    40,
    () => call("hya.np.array", `[${chance.times(3, () => chance.pick([number(), "true"]))}]`),
  ),
  ...many(
    700,
    () =>
      `x: ${chance.pick([..."0011.+-9"])}${
        chance.times(5, () => chance.pick([..."00159..__ee+-:xb"])).join("")
      }1`,
  ),
  ...many(400, () => {
    const pieces = [
      "a",
      " ",
      "1",
      "\\",
      "\\\\",
      "'",
      "${n}",
      ",",
      ":",
      "$",
      "null",
      "[1, b]",
      "'q'",
    ];
    const text = chance.times(3, () => chance.pick(pieces)).join("");
    return `n: 1.0\n${
      chance.one(0.5) ? call("oc.select", "none", text) : `x: ${JSON.stringify(text)}`
    }`;
  }),
];

/** These come from the platform's C library in Python, so the last place may differ. */
const NEAR = many(300, () => call(`hya.${chance.pick(["log10", "sinh", "asinh"])}`, number()));

Deno.test("resolvers and YAML scalars agree with OmegaConf and hya", async () => {
  const script = fileURLToPath(new URL("hydra_values.py", import.meta.url));
  const texts = [...EXACT, ...NEAR];
  const lines = (await runPython([script], JSON.stringify(texts))).trim().split("\n");
  assert.equal(lines.length, texts.length);
  const differences = texts.flatMap((text, i) => {
    const theirs = parseJson(lines[i]);
    const [ours] = ignoringInputError(() => [jobsOf(text)[0].get(["x"])!]) ?? ["<refused>"];
    const isNear = i >= EXACT.length && Math.abs(Number(ours) / Number(theirs) - 1) < 5e-16;
    return isNear || toJson(ours) === toJson(theirs)
      ? []
      : [`${text}: ${toJson(ours)}, not ${lines[i]}`];
  });
  assert.deepEqual(differences, []);
});
