/** Transformers of named fields. */
import * as z from "zod";
import type { Target } from "../../registry/mod.ts";
import { startorch } from "../define.ts";
import type { Fields } from "../kinds.ts";
import { flag, text, Transformer } from "../params.ts";
import { derivations } from "./derived.ts";
import { fieldOf } from "./fields.ts";

/** A transformer that gives `keep` of all the fields and of those that `keys` names. */
function selection(
  name: string,
  doc: string,
  keep: (all: Fields, named: Fields) => Fields,
): Target {
  return startorch("transformer", "selection")(name, {
    doc,
    params: () => ({
      keys: z.array(text),
      missing_ok: flag.default(false).describe("Passes over the keys that name no field"),
    }),
    example: { keys: ["value"] },
    build({ keys, missing_ok }, _at, fields): Fields {
      const named = [...keys.entries()].filter(([, key]) => !missing_ok || fields.has(key));
      return keep(
        fields,
        new Map(named.map(([i, key]) => [key, fieldOf(fields, key, ["keys", i])])),
      );
    },
  });
}

export const targets: readonly Target[] = [
  ...derivations,
  selection("SelectKeys", "Only the fields `keys`, in that order", (_all, named) => named),
  selection(
    "RemoveKeys",
    "Every field but `keys`",
    (all, named) => new Map([...all].filter(([name]) => !named.has(name))),
  ),
  startorch("transformer", "identity")("Identity", {
    doc: "The fields as they are",
    params: () => ({ copy: flag.default(true).describe("Has no effect") }),
    build: (_params, _at, fields) => fields,
  }),
  startorch("transformer", "sequential")("Sequential", {
    doc: "Each of `transformers` in turn",
    params: () => ({ transformers: z.array(Transformer) }),
    build: ({ transformers }, at, fields) =>
      transformers.reduce((result, next) => at.of(next, result), fields),
  }),
];
