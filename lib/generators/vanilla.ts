/** Data that is written in the config. Every batch is its first `batch_size` rows. */
import { demand, type KeyPath } from "../errors.ts";
import type { Sym } from "../graph/mod.ts";
import { formatShape, type Tensor } from "../tensor/tensor.ts";
import type { Frame } from "./frame.ts";
import type { Fields } from "./kinds.ts";
import { givenTensor } from "./precision.ts";

/** The rows of `data`, which is the parameter `key`. */
export function givenRows(data: Tensor, at: Frame, key: KeyPath): Sym {
  demand(data.shape.length > 0, key, "must be a list of rows");
  const [rows] = data.shape;
  demand(at.batchSize <= rows, key, `has ${rows} rows, too few for a batch of ${at.batchSize}`);
  return givenTensor(data, at).take(at.position(), 0);
}

/** As `givenRows`, cut to the frame's steps. */
export function givenSteps(data: Tensor, at: Frame, key: KeyPath): Sym {
  const { shape } = data;
  const steps = shape[1];
  demand(steps > 0, key, `must have rows of steps, but its shape is ${formatShape(shape)}`);
  if (at.length) at.require(at.length.le(steps), key, `has ${steps} steps, too few for this row`);
  else demand(at.steps <= steps, key, `has ${steps} steps, too few for a length of ${at.steps}`);
  return givenRows(data, at, key).cycle(1, at.steps);
}

/** Each tensor of the parameter `data`, through `givenRows` or `givenSteps`. */
export function givenFields(
  data: ReadonlyMap<string, Tensor>,
  at: Frame,
  given: typeof givenRows = givenRows,
): Fields {
  return new Map([...data].map(([name, field]) => [name, given(field, at, ["data", name])]));
}

/** Four rows of twelve steps, for the examples of targets that take data. */
export function exampleSteps(): bigint[][] {
  return [0n, 1n, 2n, 3n].map((row) => Array.from({ length: 12 }, (_, step) => row * BigInt(step)));
}
