/** Declares one of batchtensor's functions as a step. */
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { type Axis, BATCH, lengthAlong } from "../../ops/torch.ts";
import type { Params, Target } from "../../registry/mod.ts";
import { type Declaration, defineGenerator } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import type { Motion } from "../motion.ts";

/** How docs speak of each axis. */
export const ALONG: readonly string[] = ["along the batch", "along the sequence"];

/** What a step does along the batch, given what it does along the sequence. */
function alongBatch({ kind }: Motion): Motion {
  if (kind === "stays") return { kind };
  return { kind: kind === "reduces" || kind === "sorts" ? "mixes rows" : "picks rows" };
}

/** `batchtensor.tensor.NAME_along_AXIS`, which also answers to its `module` and to `nested`. */
export function step<P extends Params>(
  module: string,
  name: string,
  axis: Axis,
  declaration: Declaration<"step", P> & Required<Pick<Declaration<"step", P>, "motion">>,
): Target {
  const last = `${name}_along_${axis === BATCH ? "batch" : "seq"}`;
  const [full, ...aliases] = ["tensor", `tensor.${module}`, "nested", `nested.${module}`]
    .map((path) => `batchtensor.${path}.${last}`);
  return defineGenerator(axis === BATCH ? "batch.step" : "step", full, {
    ...declaration,
    aliases,
    motion: (params) =>
      axis === BATCH ? alongBatch(declaration.motion(params)) : declaration.motion(params),
    build(params, at, fields): Fields {
      const hint = "name the fields that the step is for in its `keys`";
      for (const [key, x] of fields) lengthAlong(x.shape, axis, `the field "${key}"`, hint);
      return declaration.build(params, at, fields);
    },
  });
}

/** Puts the fields that `make` gives for each field in its place. */
export function replaceFields(
  fields: Fields,
  make: (x: Sym, name: string) => readonly (readonly [string, Sym])[],
): Fields {
  const result = new Map<string, Sym>();
  for (const [name, x] of [...fields].flatMap(([name, x]) => make(x, name))) {
    demand(!result.has(name), [], `would replace the field "${name}"`);
    result.set(name, x);
  }
  return result;
}

/** Keeps the values that `make` gives in each field, and any indices in `FIELD_indices`. */
export function withIndices(fields: Fields, make: (x: Sym) => readonly Sym[]): Fields {
  return replaceFields(
    fields,
    (x, name) => make(x).map((y, i) => [i ? `${name}_indices` : name, y]),
  );
}

/** Notes that `fields` have lost their time axis, so that tables don't take another for it. */
export function untimed(fields: Fields, at: Frame): Fields {
  if (fields.values().some((x) => x.rank > 1)) at.trace.timed = false;
  return fields;
}
