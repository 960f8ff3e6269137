import { type Data, isFloat, view } from "../../tensor/dtype.ts";
import type { Tensor } from "../../tensor/tensor.ts";

const QUIET_NAN = { float16: 0x7e00, float32: 0x7fc00000, float64: 0x7ff8000000000000n };
const BITS = { float16: "uint16", float32: "uint32", float64: "uint64" } as const;

/** Gives every NaN the same bits. The one that x64 makes has its sign set, and arm64's has not. */
export function unifyNaNs({ dtype, data }: Tensor): void {
  if (!isFloat(dtype) || !(data as Float32Array).includes(NaN)) return;
  const type = dtype as keyof typeof BITS;
  const bits: Data = view(BITS[type], data.buffer, data.byteOffset, data.length);
  for (let i = 0; i < data.length; i++) {
    if (Number.isNaN(data[i])) bits[i] = QUIET_NAN[type];
  }
}
