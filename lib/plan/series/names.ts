/** Which fields keep the names and the types of a file's columns. */
import type { Fields } from "../../generators/kinds.ts";
import { BOOTSTRAP } from "../../generators/resample/bootstrap.ts";
import { reachable } from "../../graph/node.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Naming } from "../../time/index.ts";
import type { Settings } from "../keys/settings.ts";
import { keepsValues } from "../load/losses.ts";
import { DATA } from "../trace.ts";
import type { Source } from "./sources.ts";
import { featuresOf, type ValueFeed } from "./views.ts";

/** The type of each feature, where the run leaves the values of a kind that it holds. */
function dtypesOf({ file, above }: Source, settings: Settings): DType[] | undefined {
  if (!keepsValues(settings) || above.some((name) => name !== BOOTSTRAP)) return undefined;
  return file.values.flatMap(({ dtype, shape }) => {
    const mayOverflow = above.length > 0 && !isFloat(dtype) && dtype !== "bool";
    return Array<DType>(sizeOf(shape)).fill(mayOverflow ? "int64" : dtype);
  });
}

function namingOf(field: string, source: Source, settings: Settings): Naming {
  const { values } = source.file;
  const features = values.flatMap(({ name, shape }) =>
    shape.length === 0 ? [name] : Array.from({ length: sizeOf(shape) }, (_, i) => `${name}_${i}`)
  );
  const named = values.length > 1 ? features : undefined;
  if (field !== DATA) return { features: named };
  const name = values.length === 1 ? values[0].name : undefined;
  return { name, features: named, dtypes: dtypesOf(source, settings) };
}

/** A field is named after the first source that it is made from and that has as many features. */
export function namingsOf(
  fields: Fields,
  feeds: readonly ValueFeed[],
  settings: Settings,
): Map<string, Naming> {
  return new Map([...fields].flatMap(([name, { node, shape }]) => {
    const needed = new Set(reachable([node]));
    const origin = feeds.find(({ sym, source }) =>
      needed.has(sym.node) && featuresOf(source) === sizeOf(shape.slice(2))
    );
    return origin ? [[name, namingOf(name, origin.source, settings)] as const] : [];
  }));
}
