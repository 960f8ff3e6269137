/** A job's graph as a model that any ONNX Runtime can run. docs/export.md gives its inputs. */
import { demand } from "../errors.ts";
import type { ModelInput } from "../graph/lower.ts";
import { encode } from "../graph/mod.ts";
import { traceBatch } from "./plan.ts";
import { loadedPath } from "./rows.ts";
import type { Settings } from "./settings.ts";
import { VERSION } from "./version.ts";

/** The names of inputs, of inner values, and of masks. */
const RESERVED = /^(|_[\d.]+|bits_\d+|first_row|.*\.mask)$/;

function streamsOf(inputs: readonly ModelInput[]): object[] {
  return inputs.flatMap(({ name, shape, source }) => {
    if (source.kind !== "bits") return [];
    const { label: path, key, width, counter: { every, cycle } } = source;
    return [{ name, shape, width, key, every, cycle, path }];
  });
}

/** The bytes of a model that makes one batch a run. */
export function exportedModel(settings: Settings): Uint8Array {
  demand(
    loadedPath(settings) === undefined,
    "generator",
    "reads a file, so it has no graph to export",
  );
  const { fields, rows } = traceBatch(settings.recipe), names = [...fields.keys()];
  const clash = names.find((name) => RESERVED.test(name));
  demand(
    clash === undefined,
    "generator",
    `has a field "${clash}", a name that the model needs for itself`,
  );
  return encode([...fields.values()], {
    names,
    metadata: (inputs) => ({
      "datagen.version": VERSION,
      "datagen.seed": String(settings.recipe.seed),
      "datagen.batch_size": String(rows),
      "datagen.streams": JSON.stringify(streamsOf(inputs)),
    }),
  }).bytes;
}
