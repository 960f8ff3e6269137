/** A job's graph as a model that any ONNX Runtime can run: see docs/reference/export.md. */
import { demand } from "../errors.ts";
import type { ModelInput } from "../graph/lower.ts";
import { encode } from "../graph/mod.ts";
import { VERSION } from "../version.ts";
import type { Settings } from "./keys/settings.ts";
import { loadedPath } from "./load/target.ts";
import { seriesPaths } from "./series/target.ts";
import { traceBatch } from "./trace.ts";

/** The names of inputs, of inner values, and of masks. */
const RESERVED = /^(|_[\d.]+|bits_\d+|first_row|.*\.mask)$/;

function streamsOf(inputs: readonly ModelInput[], batchSize: number): object[] {
  return inputs.flatMap(({ name, shape, source }) => {
    if (source.kind !== "bits") return [];
    const { label: path, key, width, counter } = source;
    // The metadata counts an input's own rows, and an input may have just one for a whole batch.
    const every = counter.formerRows ? counter.every : counter.every / (batchSize / shape[0]);
    return [{ name, shape, width, key, every, cycle: counter.cycle, path }];
  });
}

/** The bytes of a model that makes one batch a run. */
export function exportedModel(settings: Settings): Uint8Array {
  const generates = loadedPath(settings) === undefined && seriesPaths(settings).length === 0;
  demand(generates, "generator", "reads a file, so it has no graph to export");
  const { fields, rows } = traceBatch(settings);
  const names = [...fields.keys()];
  const clash = names.find((name) => RESERVED.test(name));
  demand(clash === undefined, "generator", `has a field "${clash}", a name that the model needs`);
  return encode([...fields.values()], {
    names,
    metadata: (inputs) => ({
      "datagen.version": VERSION,
      "datagen.seed": String(settings.seed),
      "datagen.batch_size": String(rows),
      "datagen.streams": JSON.stringify(streamsOf(inputs, rows)),
    }),
  }).bytes;
}
