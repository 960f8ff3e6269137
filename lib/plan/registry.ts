import { CATALOGUE } from "../generators/catalogue.ts";
import { Registry } from "../registry/mod.ts";
import { DTYPES } from "../tensor/dtype.ts";
import { HANDLERS } from "./keys/callbacks.ts";
import { TESTERS } from "./keys/until.ts";
import { LOAD } from "./load/target.ts";
import { LOAD_SERIES } from "./series/target.ts";

/** A new registry of all the built-in targets. */
export function createRegistry(): Registry {
  const registry = new Registry([...CATALOGUE, LOAD, LOAD_SERIES, ...TESTERS, ...HANDLERS]);
  for (const dtype of DTYPES) {
    registry.registerValue(`torch.${dtype}`, dtype).registerValue(`numpy.${dtype}`, dtype);
  }
  return registry;
}

/** The registry that is used where no other is given. */
export const defaultRegistry: Registry = createRegistry();
