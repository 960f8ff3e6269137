/** A formula or a number where a sequence generator is expected. */
import * as z from "zod";
import { floatText } from "../../config/python/text.ts";
import { evaluateFormula, type Formula, type Host, parseFormula } from "../../formula/mod.ts";
import { overSteps, type Value, wideOf } from "../../formula/value.ts";
import type { Sym } from "../../graph/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { Generator, type Recipe } from "../generator.ts";
import { warnOfLostSpread, warnOfLostTerm } from "../precision.ts";
import { readMinutes } from "./minutes.ts";

interface FormulaRecipe extends Recipe<"sequence"> {
  readonly formula: Formula;
}

export function hostOf(at: Frame): Host {
  const { rows, steps, length, float, random, scope } = at;
  return {
    rows,
    steps,
    length,
    float,
    random,
    fields: scope.fields,
    read(name): Value | undefined {
      const value = scope.read(name, at.time());
      if (value && !value.steady) at.trace.fieldReads = 1 + (at.trace.fieldReads ?? 0);
      return value;
    },
    minutes: () => readMinutes(at),
    require: (ok, reason, offset) => at.require(ok, [], reason, offset),
    warnOfLostTerm: (terms) => warnOfLostTerm(at, [], terms),
    warnOfLostSpread: (level, spread) => warnOfLostSpread(at, [], level, spread),
    compute: (constant) => at.trace.evaluate(constant),
  };
}

function spread(x: Sym, at: Frame): Sym {
  const row = overSteps(x, at.steps);
  return row.broadcastTo(row.shape.with(0, at.rows));
}

/** `[rows, steps, ...features]`. Truth is written as 0 and 1, and data that is float64 stays so. */
export function sequenceOf({ sym, exact }: Value, at: Frame): Sym {
  if (sym.dtype === "bool") return spread(sym.cast("int64"), at);
  return spread(exact && isFloat(sym.dtype) ? sym.cast(at.float) : sym, at);
}

function textOf(given: string | number | bigint): string {
  return typeof given === "number" ? floatText(given) : String(given);
}

export function formulaGenerator(given: string | number | bigint): Generator<"sequence"> {
  const formula = parseFormula(textOf(given));
  const text = formula.text.trim().replace(/\s+/g, " ");
  const recipe: FormulaRecipe = {
    kind: "sequence",
    name: text,
    className: "Formula",
    schemas: { formula: z.string() },
    params: { formula: text },
    formula,
    build(at): Sym {
      const made = sequenceOf(evaluateFormula(formula, hostOf(at)), at);
      return isFloat(made.dtype) ? made.cast(at.float) : made;
    },
  };
  return new Generator(recipe);
}

/** The formula that `generator` was written as, if it was. */
export function formulaOf({ recipe }: Generator): Formula | undefined {
  return (recipe as Partial<FormulaRecipe>).formula;
}

/** `at.of(generator)`, but a formula gives float64, for a frequency that must keep its digits. */
export function preciseValueOf(at: Frame, generator: Generator<"sequence">): Sym {
  const formula = formulaOf(generator);
  if (!formula) return at.of(generator);
  return at.under(
    generator.key,
    (own) => spread(wideOf(evaluateFormula(formula, hostOf(own))), own),
  );
}

/** What `generators` have `made`, where formulas of one feature take on those of the others. */
export function withSharedFeatures(made: readonly Sym[], generators: readonly Generator[]): Sym[] {
  const isPliable = (x: Sym, i: number): boolean =>
    formulaOf(generators[i]) !== undefined && sizeOf(x.shape.slice(2)) === 1;
  const model = made.find((x, i) => !isPliable(x, i));
  return made.map((x, i) => {
    if (!model || !isPliable(x, i)) return x;
    const lines = x.shape.slice(0, 2);
    return x.reshape(lines).toRank(model.rank).broadcastTo([...lines, ...model.shape.slice(2)]);
  });
}
