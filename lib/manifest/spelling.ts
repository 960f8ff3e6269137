import { formatShape, type Shape } from "../tensor/tensor.ts";

/** Fields as messages list them, such as `value float32 (8, 1), label int64 ()`. */
export function spellFields(
  fields: readonly { name: string; dtype: string; shape: Shape }[],
): string {
  return fields.map(({ name, dtype, shape }) => `${name} ${dtype} ${formatShape(shape)}`).join(
    ", ",
  );
}
