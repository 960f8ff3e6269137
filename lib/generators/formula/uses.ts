/** Which fields each field of a `Formula` uses. */
import { InputError } from "../../errors.ts";
import { NAMES, type Use, usesOf } from "../../formula/mod.ts";
import { mappingOf } from "../../registry/mod.ts";
import { Generator } from "../generator.ts";
import { formulaOf } from "./inline.ts";

export type Definitions = ReadonlyMap<string, Generator<"sequence" | "timeseries">>;

/** The names in the formulas anywhere inside a parameter, but for those that it defines itself. */
function namesIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(namesIn);
  if (!(value instanceof Generator)) return [...mappingOf(value)?.values() ?? []].flatMap(namesIn);
  const formula = formulaOf(value);
  if (formula) return usesOf(formula.root).map(({ name }) => name);
  const { className, params } = value.recipe;
  const own = className === "Formula" ? mappingOf(params.fields) : undefined;
  return namesIn(params).filter((name) => !own?.has(name));
}

/**
 * A field's own name means what it meant before, where that is one of the `existing` fields, or a
 * built-in name whose present it reads, as in `hour: hour`.
 */
export function usesAmong(fields: Definitions, existing: readonly string[]): Map<string, Use[]> {
  // The parts of a time series generator are named `field.part`.
  const fieldOf = (name: string): string => {
    const [head] = name.split(".");
    return !fields.has(name) && fields.get(head)?.kind === "timeseries" ? head : name;
  };
  return new Map([...fields].map(([field, generator]) => {
    const formula = formulaOf(generator);
    const nested = (): Use[] => namesIn(generator).map((name) => ({ name, lagged: false }));
    const uses = (formula ? usesOf(formula.root) : nested())
      .map((use) => ({ ...use, name: fieldOf(use.name) }))
      .filter(({ name }) => fields.has(name));
    const readsPresent = uses.some(({ name, lagged }) => name === field && !lagged);
    const meansOuter = existing.includes(field) || (NAMES.has(field) && readsPresent);
    return [field, uses.filter(({ name }) => name !== field || !meansOuter)];
  }));
}

/** Refuses a recurrence that passes through a target, which makes all of its steps at once. */
export function requireFormulas(group: readonly string[], fields: Definitions): void {
  const target = group.find((name) => !formulaOf(fields.get(name)!));
  if (target === undefined) return;
  throw new InputError(`a target cannot be part of the recurrence of ${group.join(", ")}`, {
    key: ["fields", target],
    hint: "write it as a formula, or give it no field that uses its own past",
  });
}
