/** Runs graph functions on concrete tensors, at once, and keeps their sessions for the next call. */
import { PlainSession } from "../engine/evaluate.ts";
import { workingBytes } from "../engine/tiling.ts";
import { feed, type Sym } from "../graph/mod.ts";
import { allocate } from "../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";

/** Everything but the tensors that a trace depends on: the operation's name, then its options. */
export type Key = readonly (string | number | boolean | undefined)[];

export type Trace<T> = (...inputs: Sym[]) => T;

interface Compiled {
  /** None where the results have no elements. */
  readonly session?: PlainSession;
  readonly results: readonly Sym[];
  /** A session holds on to its working memory. */
  readonly bytes: number;
}

function compile([what]: Key, inputs: readonly Tensor[], trace: Trace<readonly Sym[]>): Compiled {
  const fed = inputs.map((x, i) => feed(String(i), x, x.mask !== undefined));
  const results = trace(...fed);
  if (results.every((x) => sizeOf(x.shape) === 0)) return { results, bytes: 0 };
  const session = new PlainSession(results, String(what));
  return { session, results, bytes: workingBytes(results.map((x) => x.node)) };
}

function empty({ dtype, shape, mask }: Sym): Tensor {
  return { dtype, shape, data: allocate(dtype, 0), ...mask && { mask: new Uint8Array() } };
}

/** What tells one session from another: the key, and each input's dtype, shape and mask. */
function cacheName(key: Key, inputs: readonly Tensor[]): string {
  let name = key.join();
  for (const { dtype, shape, mask } of inputs) {
    name += `|${dtype} ${shape}`;
    if (mask) name += "?";
  }
  return name;
}

/** Sessions by operation, dtypes and shapes. Past either limit, the least recently used are closed. */
export class SessionCache {
  /** How many graphs have been traced. */
  compilations = 0;
  readonly #entries = new Map<string, Compiled>();
  #bytes = 0;

  constructor(private readonly limits: { readonly sessions: number; readonly bytes: number }) {}

  run(key: Key, inputs: readonly Tensor[], trace: Trace<readonly Sym[]>): Tensor[] {
    const name = cacheName(key, inputs);
    const entry = this.#entries.get(name) ?? this.#admit(compile(key, inputs, trace));
    // A map keeps the order of insertion, so this marks the entry as the last used.
    this.#entries.delete(name);
    this.#entries.set(name, entry);
    const feeds = new Map(inputs.map((x, i) => [String(i), x]));
    return entry.session?.run(feeds) ?? entry.results.map(empty);
  }

  #admit(entry: Compiled): Compiled {
    this.compilations++;
    this.#bytes += entry.bytes;
    for (const [name, { session, bytes }] of this.#entries) {
      const hasRoom = this.#entries.size < this.limits.sessions && this.#bytes <= this.limits.bytes;
      if (hasRoom) break;
      session?.close();
      this.#entries.delete(name);
      this.#bytes -= bytes;
    }
    return entry;
  }
}

export const sessions: SessionCache = new SessionCache({ sessions: 256, bytes: 2 ** 29 });

/** The value of `trace`, which is only called if `key` is new for such `inputs`. */
export function compute(key: Key, inputs: readonly Tensor[], trace: Trace<Sym>): Tensor {
  return sessions.run(key, inputs, (...fed) => [trace(...fed)])[0];
}
