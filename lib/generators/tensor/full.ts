import * as z from "zod";
import { demand } from "../../errors.ts";
import { full } from "../../graph/mod.ts";
import { type DType, DTYPES, isFloat } from "../../tensor/dtype.ts";
import { fromValues, type Scalar } from "../../tensor/tensor.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { fillType, fillValue } from "../math/operations.ts";

function fits(value: Scalar, dtype: DType): boolean {
  if (isFloat(dtype) || dtype === "bool") return true;
  const whole = Math.trunc(Number(value));
  return Number.isFinite(whole) && Number(fromValues([value], dtype).data[0]) === whole;
}

export const fullTensor: GeneratorTarget = startorch("tensor", "constant")("Full", {
  doc: "`value` everywhere",
  params: () => ({
    value: fillValue(),
    dtype: z.preprocess(
      (name) => typeof name === "string" ? name.replace(/^torch\./, "") : name,
      z.enum(DTYPES),
    ).nullable().default(null).describe("If null: float32, int64 or bool, as `value` is written"),
  }),
  check: ({ value, dtype }) =>
    demand(!dtype || fits(value, dtype), "value", `does not fit ${dtype}`),
  build: ({ value, dtype }, at) =>
    full([at.rows, ...at.shape], value, dtype ?? fillType(value, at)),
});
