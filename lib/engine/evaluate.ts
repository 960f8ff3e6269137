import { encode, type Sym } from "../graph/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { type Device, type Feeds, Session } from "./session.ts";

/** Compiles `results`, runs them once and gives their values. */
export async function evaluate(
  results: readonly Sym[],
  options: { feeds?: Feeds; firstRow?: number; device?: Device } = {},
): Promise<Tensor[]> {
  const session = await Session.open(encode(results), options.device);
  try {
    return session.run(options.feeds, options.firstRow);
  } finally {
    session.close();
  }
}
