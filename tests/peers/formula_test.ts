/** Random formulas, against Python's parser and numpy's arithmetic. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { made } from "../formula/support.ts";
import { assertClose, range } from "../generators/configs.ts";
import { seeded } from "../support.ts";
import { runPython } from "./python.ts";

const INPUTS = { x: "normal(0, 2)", u: "per_series(uniform(-1, 1))", n: "randint(-5, 6)" };
const ATOMS = "x x u n t series seq_len pi 2 3 0.37 1.5e-1".split(" ");

/** Each `_` is a formula, and each `#` a small whole number. No form leaves its domain. */
const SMOOTH = [
  "_ + _ * _; _ - _ - _; -_ ** 2; _ / (1 + abs(_)) * _; 2 ** -abs(_); abs(_) ** 1.5; _ * -_",
  "sin(_); cos(u * t + _); sin(2 * pi * t / 7 + u) * _; tanh(_); sigmoid(_); atan(_); asinh(_)",
  "exp(-abs(_)); log(1 + abs(_)); log1p(abs(_)); log10(2 + abs(_)); sqrt(1 + abs(_))",
  "asin(tanh(_) / 2); acos(sin(_) / 2); atan2(x, _); min(_, _); max(_, _); clip(_, -1, 2)",
  "lag(_, #, _); cumsum(_); per_series(_); sum(_); mean(_); median(_); var(_)",
  "rolling_sum(_, #); rolling_mean(_, #); rolling_min(_, #); rolling_max(_, #)",
].flatMap((line) => line.split("; "));
/** The draw `x` keeps floats off the edges, where the last bit would decide. */
const JUMPS = [
  "(_ + x / 7) // 0.7; (_ + x / 7) % -1.3; n // # * _; n * t % -# + _; t // (n + 6) - _",
  "floor(_ + x / 7); ceil(_ + x / 7); round(_ + x / 7); int(_ + x / 7); sign(_ + x / 7)",
  "_ < x / 7 <= _; n == t or _; n != 2 and _; not n > 0 and _ or _; _ if n >= t - 4 else _",
  "_ if n else _ if x / 7 > _ else _; where(n % 2, _, _)",
].flatMap((line) => line.split("; "));
/** `@` is the field itself. */
const RECURRENCES = [
  "0.6 * lag(@, #, _) - lag(@, #, 0) / 4 + _",
  "tanh(lag(@, #, _) * u) + _",
  "lag(sin(@) + lag(@, #, 1) / 2, #, _) if n > 0 else _",
];

function formulas(seed: number, forms: string[], count: number) {
  const random = seeded(seed);
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
  const filled = (form: string, depth: number): string =>
    form.replaceAll("#", () => pick(["1", "2", "3", "5"])).replace(
      /\b_\b/g,
      () => depth && random() < 0.8 ? `(${filled(pick(forms), depth - 1)})` : pick(ATOMS),
    );
  return Object.fromEntries(
    range(count).map((i) => {
      const name = `f${seed}_${i}`;
      return [name, filled(pick(i % 8 ? forms : RECURRENCES), 2).replaceAll("@", name)];
    }),
  );
}

Deno.test("random formulas have the values that numpy gives", async () => {
  const keys = { batch_size: 3 };
  const single = formulas(1, SMOOTH, 100);
  const double = formulas(2, [...SMOOTH, ...JUMPS], 300);
  const inSingle = await made({ ...INPUTS, ...single }, 12, keys);
  // The same inputs to the last bit, so that one answer of numpy's serves both runs.
  const inputs = { x: inSingle.x, u: inSingle.u, n: inSingle.n };
  const given = (data: number[][]) => ({ _target_: "VanillaSequenceGenerator", data });
  const fixed = { x: given(inputs.x), u: given(inputs.u), n: INPUTS.n };
  const inDouble = await made({ ...fixed, ...double }, 12, { ...keys, dtype: "float64" });

  const all = { ...single, ...double };
  const script = join(import.meta.dirname!, "formula.py");
  const wanted = JSON.parse(await runPython([script], JSON.stringify({ inputs, formulas: all })));
  const wrong = Object.entries(all).flatMap(([name, text]) => {
    const [got, tolerance] = name in single ? [inSingle, 2e-4] : [inDouble, 1e-9];
    try {
      assertClose(got[name].flat(), wanted[name], tolerance);
      return [];
    } catch (error) {
      return [`${text}: ${(error as Error).message}`];
    }
  });
  assert.deepEqual(wrong, []);
});
