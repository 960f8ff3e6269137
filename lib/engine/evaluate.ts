import { messageOf, RunError } from "../errors.ts";
import { encode, type Sym } from "../graph/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { fuse } from "./kernel/fuse.ts";
import { portable } from "./portable/rewrite.ts";
import { type Device, type Feeds, Session } from "./session.ts";

/** Compiles `results`, runs them once and gives their values. */
export async function evaluate(
  results: readonly Sym[],
  options: { feeds?: Feeds; firstRow?: number; device?: Device } = {},
): Promise<Tensor[]> {
  const { device = "cpu" } = options;
  const session = await Session.open(fuse(results, device), device);
  try {
    return session.run(options.feeds, options.firstRow);
  } finally {
    session.close();
  }
}

/** Graph results on the CPU, for callers that cannot wait for `Session.open`. */
export class SyncSession {
  readonly #session: Session;

  /** `what` names the computation in errors. */
  constructor(results: readonly Sym[], private readonly what: string) {
    this.#session = new Session(encode(results));
    // A model that did not load also fails to run, and that is where the caller hears of it.
    this.#session.loaded.catch(() => {});
  }

  run(feeds?: Feeds): Tensor[] {
    try {
      return this.#session.run(feeds);
    } catch (cause) {
      throw new RunError(`ONNX Runtime cannot run ${this.what}: ${messageOf(cause)}`, { cause });
    }
  }

  close(): void {
    try {
      this.#session.close();
    } catch {
      // The addon refuses to close a model that did not load, which holds nothing.
    }
  }
}

/** As `evaluateNow`, with the same result on every CPU. */
export function evaluatePortably(result: Sym): Tensor {
  return evaluateNow(portable([result])[0]);
}

/** As `evaluate`, at once, for a tensor that needs no feeds. */
export function evaluateNow(result: Sym): Tensor {
  const session = new SyncSession([result], "a value that is fixed for the run");
  try {
    return session.run()[0];
  } finally {
    session.close();
  }
}
