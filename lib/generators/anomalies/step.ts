import { demand } from "../../errors.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Fields } from "../kinds.ts";
import { text } from "../params.ts";
import { anomalyParams, faulted, namesOf } from "./anomalies.ts";

export const anomaliesStep: GeneratorTarget = defineGenerator(
  "step",
  "datagen.transformer.Anomalies",
  {
    doc: "Puts faults into the only field, or `value`, and adds `clean` and `is_anomaly`",
    params: () => ({
      ...anomalyParams(),
      prefix: text.default("").describe("goes before the names of the fields that it adds"),
    }),
    example: { anomalies: [{ kind: "mean", length: 3n, offset: 2 }] },
    build({ anomalies, label_kinds, prefix }, at, fields): Fields {
      const names = [...fields.keys()];
      const name = names.length === 1 ? names[0] : "value";
      const given = fields.get(name);
      demand(given, [], `is for one field; name one of ${names.join(", ")} in its \`keys\``);
      const isTimed = at.trace.timed && given.rank > 1 && given.shape[1] === at.steps;
      demand(isTimed, [], `needs a time axis, which the field "${name}" lacks`);
      const { value, others } = faulted(at, given, anomalies, label_kinds, namesOf(name, prefix));
      const clash = names.find((other) => others.has(other));
      demand(clash === undefined, "prefix", `is needed, or the field "${clash}" would be replaced`);
      return new Map([...fields, [name, value], ...others]);
    },
  },
);
