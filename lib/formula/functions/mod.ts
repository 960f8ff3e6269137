/** Every function that a formula may call. */
import type { Expression } from "../../config/grammar/expression.ts";
import { didYouMean } from "../../errors.ts";
import type { FormulaFunction } from "../call.ts";
import { fault } from "../parse.ts";
import { DRAWS } from "./draws.ts";
import { MATH } from "./math.ts";
import { STATISTICS } from "./statistics.ts";
import { TIME } from "./time.ts";

/** The functions, under the headings by which they are listed. */
export const FUNCTION_GROUPS: Readonly<Record<string, readonly FormulaFunction[]>> = {
  Math: MATH,
  Draws: DRAWS,
  Time: TIME,
  Statistics: STATISTICS,
};

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.values(FUNCTION_GROUPS).flat().map((entry) => [entry.name, entry]),
);

/** What numpy, pandas and others call some of them. */
export const FUNCTION_SYNONYMS: ReadonlyMap<string, string> = new Map(Object.entries({
  ln: "log",
  power: "pow",
  minimum: "min",
  maximum: "max",
  clamp: "clip",
  arctan: "atan",
  arcsin: "asin",
  arccos: "acos",
  rand: "uniform",
  random: "uniform",
  randn: "normal",
  gauss: "normal",
  gaussian: "normal",
  noise: "normal",
  shift: "lag",
  fillna: "fill_missing",
  isna: "is_missing",
  avg: "mean",
}));

export function functionOf(call: Expression<"call">): FormulaFunction {
  const found = FUNCTIONS.get(call.name);
  if (found) return found;
  const last = call.name.split(".").at(-1)!;
  const hint = didYouMean(FUNCTION_SYNONYMS.get(last) ?? last, FUNCTIONS.keys());
  const listed = "`datagen list functions` shows them";
  throw fault(call, `unknown function "${call.name}"`, hint ?? listed);
}

export function isDraw(expression: Expression): boolean {
  return expression.kind === "call" && DRAWS.some(({ name }) => name === expression.name);
}
