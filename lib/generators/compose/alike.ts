/** Lining up what several generators gave, so that it can be joined or chosen from. */
import { demand, type KeyPath } from "../../errors.ts";
import { full, type Sym } from "../../graph/mod.ts";
import { formatShape, sameShape } from "../../tensor/tensor.ts";
import type { Fields } from "../kinds.ts";

/** Refuses the parameter `key` unless the steps of all `parts` have one shape. */
export function alike(parts: readonly Sym[], key: KeyPath): readonly Sym[] {
  const [first, ...rest] = parts.map((x) => x.shape.slice(2));
  const odd = rest.find((features) => !sameShape(features, first));
  const shapes = `${formatShape(first)} and ${formatShape(odd ?? first)}`;
  demand(!odd, key, `the generators must give one feature size, but give ${shapes}`);
  return parts;
}

/** Combines the fields of each name. Where a series lacks a field, its values are missing. */
export function byField(series: readonly Fields[], combine: (parts: Sym[]) => Sym): Fields {
  const examples = new Map(series.flatMap((fields) => [...fields]));
  return new Map([...examples].map(([name, { shape, dtype }]) => {
    const missing = full(shape, 0, dtype).maskedWhere(full([], true));
    return [name, combine(series.map((fields) => fields.get(name) ?? missing))];
  }));
}
