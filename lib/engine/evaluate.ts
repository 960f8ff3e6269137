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

/** As `evaluate`, at once, for a tensor that needs no feeds. */
export function evaluateNow(result: Sym): Tensor {
  const session = new Session(encode([result]));
  // A model that did not load makes `run` throw.
  session.loaded.catch(() => {});
  try {
    return session.run()[0];
  } finally {
    session.close();
  }
}
