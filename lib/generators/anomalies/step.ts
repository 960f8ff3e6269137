import { demand } from "../../errors.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Fields } from "../kinds.ts";
import { text } from "../params.ts";
import { anomalyParams, faulted } from "./anomalies.ts";

export const anomaliesStep: GeneratorTarget = defineGenerator(
  "step",
  "datagen.transformer.Anomalies",
  {
    doc:
      "Puts faults into one field, on the steps that a row has, and adds `clean` and `is_anomaly`",
    params: () => ({
      ...anomalyParams(),
      prefix: text.default("").describe("goes before the names of the fields that it adds"),
    }),
    example: { anomalies: [{ kind: "mean", length: 3n, offset: 2 }] },
    build({ anomalies, label_kinds, prefix }, at, fields): Fields {
      const names = [...fields.keys()].join(", ");
      demand(fields.size === 1, [], `is for one field; name one of ${names} in its \`keys\``);
      const [[name, given]] = fields;
      const isTimed = at.trace.timed && given.rank > 1 && given.shape[1] === at.steps;
      demand(isTimed, [], `needs a time axis, which the field "${name}" lacks`);
      const { value, others } = faulted(at, given, anomalies, label_kinds);
      const added = new Map([...others].map(([other, x]) => [prefix + other, x]));
      demand(!added.has(name), "prefix", `is needed, or the field "${name}" would be replaced`);
      return new Map([[name, value], ...added]);
    },
  },
);
