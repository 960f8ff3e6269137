import { messageOf, RunError } from "../errors.ts";
import { encode, type Sym } from "../graph/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { fuse } from "./kernel/fuse.ts";
import { portable } from "./portable/rewrite.ts";
import { type Device, type Feeds, Session } from "./session.ts";

/** Compiles `results`, runs them once and gives their values. */
export function evaluate(
  results: readonly Sym[],
  options: { feeds?: Feeds; firstRow?: number; device?: Device } = {},
): Tensor[] {
  const { device = "cpu" } = options;
  const session = Session.open(fuse(results, device), device);
  try {
    return session.run(options.feeds, options.firstRow);
  } finally {
    session.close();
  }
}

/** Graph results on the CPU, with no kernel, whose failures say what was being computed. */
export class PlainSession {
  readonly #session: Session;

  /** `what` names the computation in errors. */
  constructor(results: readonly Sym[], private readonly what: string) {
    this.#session = this.#explained(() => new Session(encode(results)));
  }

  run(feeds?: Feeds): Tensor[] {
    return this.#explained(() => this.#session.run(feeds));
  }

  close(): void {
    this.#session.close();
  }

  #explained<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw new RunError(`ONNX Runtime cannot run ${this.what}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** As `evaluateNow`, with the same result on every CPU. */
export function evaluatePortably(result: Sym): Tensor {
  return evaluateNow(portable([result])[0]);
}

/** The value of a tensor that needs no feeds. */
export function evaluateNow(result: Sym): Tensor {
  const session = new PlainSession([result], "a value that is fixed for the run");
  try {
    return session.run()[0];
  } finally {
    session.close();
  }
}
