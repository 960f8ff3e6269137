/** The rows that a plot is made from. */
import type { WriteSpec } from "../../lib/formats/format.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../../lib/tensor/tensor.ts";
import type { Index } from "../../lib/time/index.ts";

/** The first rows of some fields. */
export interface Sample {
  readonly fields: readonly FieldSpec[];
  readonly tensors: readonly Tensor[];
  /** Whether the first axis of a row is time, where that is known. */
  readonly timed?: boolean;
  readonly index?: Index;
  /** A tensor for each column of the index. */
  readonly indexTensors?: readonly Tensor[];
  /** The formats and labels of the series and the fields. */
  readonly columns?: WriteSpec["columns"];
  /** The fields to draw, if not all. The others still help to name the rows. */
  readonly chosen?: readonly string[];
  /** How much of the input this is, where its rows are not the input's. */
  readonly extent?: string;
}

/** A row is a series; or an example, drawn as a point; or one step of a single series. */
export type Kind = "series" | "examples" | "steps";

export const DEFAULT_ROWS: Readonly<Record<Kind, number>> = {
  series: 3,
  examples: 1000,
  steps: 100_000,
};

/** A field seen as `(rows, steps, features)`. */
export interface Field {
  readonly name: string;
  /** What `columns` calls it, where that is another name. */
  readonly title?: string;
  readonly tensor: Tensor;
  readonly steps: number;
  readonly features: number;
  /** The text of a code, where the field has labels or a format. */
  readonly textOf?: (code: number | bigint) => string;
}

/** A few numbers a row are features, and so are more of them if a label comes with them. */
function mostFeatures({ fields, timed }: Omit<Sample, "tensors">): number {
  const hasLabel = fields.some((field) => field.shape.length === 0);
  if (!hasLabel) return 3;
  return timed === false ? Infinity : 32;
}

export function kindOf({ fields, timed }: Omit<Sample, "tensors">): Kind {
  const shape = fields.find((field) => sizeOf(field.shape) > 1)?.shape;
  if (!shape) {
    const hasAxes = fields.some((field) => field.shape.length > 0);
    return timed === false && hasAxes ? "examples" : "steps";
  }
  if (timed || shape.length > 1) return "series";
  return shape[0] > mostFeatures({ fields, timed }) ? "series" : "examples";
}

/** `count` elements, `stride` apart from `start`, with NaN for a masked one. */
export function take(
  { data, mask }: Tensor,
  start: number,
  count: number,
  stride = 1,
): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const at = start + i * stride;
    values[i] = mask?.[at] ? NaN : Number(data[at]);
  }
  return values;
}

export function lineOf({ tensor, steps, features }: Field, row: number, feature = 0): Float64Array {
  return take(tensor, row * steps * features + feature, steps, features);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}
