/** Fields that are written as formulas. */
import type * as z from "zod";
import { demand } from "../../errors.ts";
import type { Target } from "../../registry/mod.ts";
import { defineGenerator } from "../define.ts";
import { mapOf, slot } from "../params.ts";
import { traceFields } from "./fields.ts";
import { withFormulas } from "./step.ts";
import type { Definitions } from "./uses.ts";

const MOST_FIELDS = 1000;

function params(): { fields: z.ZodType<Definitions> } {
  const doc = "A formula, a number or a generator for each name. " +
    "They may use one another, and a name that starts with `_` is not written";
  return { fields: mapOf(slot(["sequence", "timeseries"])).describe(doc) };
}

function check({ fields }: { fields: Definitions }): void {
  demand(fields.size <= MOST_FIELDS, "fields", `must have at most ${MOST_FIELDS} names`);
  const writesAny = fields.keys().some((name) => !name.startsWith("_"));
  demand(writesAny, "fields", "has only names that start with _, which are not written");
}

export const targets: readonly Target[] = [
  defineGenerator("timeseries", "datagen.Formula", {
    doc: "A field for each formula; a name has the same values wherever it is used",
    params,
    check,
    example: { fields: { x: "normal(0, 1)", y: "2 * x + 0.5 * lag(y, 1, 0)" } },
    build: ({ fields }, at) => traceFields(fields, at),
  }),
  defineGenerator("transformer", "datagen.transformer.Formula", {
    doc: "Adds or replaces fields, by formulas that can use the fields that exist",
    params,
    check,
    example: { fields: { change: "value - lag(value, 1, 0)" } },
    build: ({ fields }, at, given) => withFormulas(fields, at, given),
  }),
];
