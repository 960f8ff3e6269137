/** Formulas over the fields that exist. */
import { demand } from "../../errors.ts";
import type { Value } from "../../formula/value.ts";
import type { Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { knowing, traceFields, valueOfData } from "./fields.ts";
import type { Definitions } from "./uses.ts";

/** `given`, with the fields of `definitions` added or put in their place. */
export function withFormulas(definitions: Definitions, outer: Frame, given: Fields): Fields {
  const isTimed = outer.trace.timed && outer.shape.length > 0;
  // Data with no time axis is given one of one step.
  const at = isTimed ? outer : outer.with({ shape: [1] });
  const read = (name: string): Value | undefined => {
    const x = given.get(name);
    if (!x) return undefined;
    const row = isTimed && x.rank > 1 ? x : x.unsqueeze(1);
    const [, steps] = row.shape;
    const fits = steps === at.steps || steps === 1;
    demand(fits, [], `the field "${name}" has ${steps} steps, but others have ${at.steps}`);
    return { ...valueOfData(row), steady: steps < at.steps };
  };
  const made = traceFields(definitions, knowing(at, given.keys(), read));

  const plainRank = isTimed ? 2 : 1;
  const model = [...given.values()].find((x) => x.rank >= plainRank);
  const shaped = (name: string, x: Sym): Sym => {
    const row = isTimed ? x : x.squeeze(1);
    const hasOneFeature = row.rank === plainRank + 1 && row.shape.at(-1) === 1;
    const like = given.get(name) ?? model;
    return hasOneFeature && like?.rank === plainRank ? row.squeeze(-1) : row;
  };
  return new Map([...given, ...[...made].map(([name, x]) => [name, shaped(name, x)] as const)]);
}
