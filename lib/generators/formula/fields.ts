/** Named formulas and generators that use one another. */
import { under } from "../../errors.ts";
import { evaluateFormula, groupsOf, type Host, solveRecurrence } from "../../formula/mod.ts";
import { RANK, type Value } from "../../formula/value.ts";
import { Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { valueAt } from "../scope.ts";
import { formulaOf, hostOf, sequenceOf } from "./inline.ts";
import { type Definitions, requireFormulas, usesAmong } from "./uses.ts";

/** `at`, where formulas can also read `names`, once `read` has their values. */
export function knowing(
  at: Frame,
  names: Iterable<string>,
  read: (name: string) => Value | undefined,
): Frame {
  const outer = at.scope;
  return at.inScope({
    fields: [...names, ...outer.fields],
    read(name, steps): Value | undefined {
      const value = read(name);
      return value ? valueAt(value, steps) : outer.read(name, steps);
    },
  });
}

export function valueOfData(x: Sym): Value {
  return { sym: x.toRank(Math.max(RANK, x.rank)) };
}

/** The fields that are written, in the order of `definitions`. */
export function traceFields(definitions: Definitions, outer: Frame): Fields {
  const values = new Map<string, Value>();
  const made = new Map<string, Fields>();
  const at = knowing(outer, definitions.keys(), (name) => values.get(name));
  const uses = usesAmong(definitions, outer.scope.fields);

  const within = <T>(name: string, action: (host: Host) => T): T =>
    at.under(definitions.get(name)!.key, (own) => action(hostOf(own)));
  const keep = (name: string, value: Value): void => {
    // Other fields see the digits that are written, unless a phase may need more.
    values.set(name, value.grows ? value : { ...value, wide: undefined });
    made.set(name, new Map([[name, sequenceOf(value, at)]]));
  };
  const traceAlone = (name: string): void => {
    const generator = definitions.get(name)!;
    const formula = formulaOf(generator);
    if (formula) return keep(name, within(name, (host) => evaluateFormula(formula, host)));
    const result = at.of(generator);
    const parts: [string, Sym][] = result instanceof Sym
      ? [[name, result]]
      : [...result].map(([part, x]) => [`${name}.${part}`, x]);
    for (const [part, x] of parts) values.set(part, valueOfData(x));
    made.set(name, new Map(parts));
  };
  const traceTogether = (group: readonly string[]): void => {
    requireFormulas(group, definitions);
    const solved = solveRecurrence(group.map((name) => ({
      name,
      formula: formulaOf(definitions.get(name)!)!,
      recurrent: new Set(uses.get(name)!.map((use) => use.name)).intersection(new Set(group)),
      within: (action) => within(name, action),
    })));
    for (const [i, name] of group.entries()) keep(name, solved[i]);
  };

  for (const group of under(["fields"], () => groupsOf(uses))) {
    const [first] = group;
    const recurs = uses.get(first)!.some(({ name }) => group.includes(name));
    if (recurs) traceTogether(group);
    else traceAlone(first);
  }
  const written = [...definitions.keys()].filter((name) => !name.startsWith("_"));
  return new Map(written.flatMap((name) => [...made.get(name)!]));
}
