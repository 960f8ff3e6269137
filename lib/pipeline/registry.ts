import { CATALOGUE } from "../generators/catalogue.ts";
import { Registry } from "../registry/mod.ts";
import { DTYPES } from "../tensor/dtype.ts";

/** A new registry of all the built-in targets. */
export function createRegistry(): Registry {
  const registry = new Registry(CATALOGUE);
  for (const dtype of DTYPES) {
    registry.registerValue(`torch.${dtype}`, dtype).registerValue(`numpy.${dtype}`, dtype);
  }
  return registry;
}
