import { didYouMean, InputError, type KeyPath } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import type { Fields } from "../kinds.ts";

/** The field `name`, which the parameter `key` asks for. */
export function fieldOf(fields: Fields, name: string, key: KeyPath): Sym {
  const field = fields.get(name);
  if (field) return field;
  throw new InputError(`there is no field "${name}"`, {
    key,
    hint: didYouMean(name, fields.keys()) ?? `the fields are ${[...fields.keys()].join(", ")}`,
  });
}
