import { InputError, type KeyPath } from "../errors.ts";
import { input } from "../graph/build.ts";
import { bounds, full, iota, type Sym } from "../graph/mod.ts";
import type { Counter } from "../graph/node.ts";
import { ONCE, type Stream } from "../random/stream.ts";
import type { Shape, Tensor } from "../tensor/tensor.ts";
import type { Input, Kind, Output } from "./kinds.ts";

/** A condition on generated parameters, tested as the rows are made. */
export interface Check {
  /** int32 `[rows]`: 1 for each row that breaks it. */
  readonly broken: Sym;
  readonly key: KeyPath;
  readonly reason: string;
}

/** What all the frames of one graph share. */
export interface Trace {
  readonly checks: Check[];
  /** The run keys `start` and `freq`. */
  readonly start?: string;
  readonly freq?: string;
  /** Whether the second axis of the output is time. A step that removes that axis clears it. */
  timed: boolean;
  /** Set by a generator whose law depends on the number of steps, though it ignores `length`. */
  spanning?: boolean;
  /** The values of a tensor that is drawn once a run, for when a shape depends on them. */
  evaluate(fixed: Sym): Tensor;
}

/** What a generator is asked for. */
export interface FrameRequest {
  /** The shape of one row, as far as the caller decides it: `[steps]` for a sequence. */
  readonly shape: Shape;
  /**
   * int64 `[rows]`: how many of the steps each row really has, where that is drawn. The rest are
   * padding, which only matters to generators whose early steps depend on the later ones.
   */
  readonly length?: Sym;
  /** For periodic kinds: a number, or int64 `[rows]` where it is drawn. */
  readonly period?: number | Sym;
}

/** What a frame needs of a generator in order to trace it. Every `Generator` is one. */
export interface Traceable<K extends Kind> {
  /** Its place among its parent's parameters, which names its random stream. */
  readonly key: KeyPath;
  /** Its kind, and the function that builds its graph. */
  readonly recipe: { readonly kind: K; build(at: Frame, input: Input<K>): Output<K> };
}

interface State extends FrameRequest {
  readonly trace: Trace;
  /** The stream of the generator's path. */
  readonly stream: Stream;
  /** The generator's place in the config. */
  readonly key: KeyPath;
  readonly batchSize: number;
  /** bool `[rows]`: the rows whose result will be used, where not all are. */
  readonly live?: Sym;
}

/** Errors whose key is already whole, and must not grow as they pass through outer frames. */
class PlacedError extends InputError {}

/**
 * Where a generator is traced: the rows and shape that it must give, and its random stream. A tile
 * holds rows of any number of batches, so whatever is drawn once a batch is still a value a row.
 */
export class Frame {
  /** @ignore */
  constructor(private readonly state: State) {}

  /** The length of the first axis of everything built here. */
  get rows(): number {
    return this.state.stream.rows;
  }
  /** The rows of one batch. A frame may hold more or fewer. */
  get batchSize(): number {
    return this.state.batchSize;
  }
  /** The shape of one row, as far as the caller decides it: `[steps]` for a sequence. */
  get shape(): Shape {
    return this.state.shape;
  }
  /** The number of time steps to make: the first length of `shape`. */
  get steps(): number {
    return this.state.shape[0];
  }
  /** int64 `[rows]`: the steps that each row really has, where the rest are padding. */
  get length(): Sym | undefined {
    return this.state.length;
  }
  /** For periodic kinds only: a number of steps, or int64 `[rows]` where it is drawn. */
  get period(): number | Sym {
    return this.state.period!;
  }
  /**
   * What all the frames of this graph share.
   * @ignore
   */
  get trace(): Trace {
    return this.state.trace;
  }
  /** The generator's own random stream, apart from those of its parameters. */
  get random(): Stream {
    return this.state.stream.split("#");
  }

  /** Traces one of the generator's parameters. An `InputError`'s key is relative to its thrower. */
  of<K extends Kind>(
    child: Traceable<K>,
    ...[given]: Input<K> extends void ? [] : [Input<K>]
  ): Output<K> {
    const stream = child.key.reduce((stream, part) => stream.split(part), this.state.stream);
    const key = [...this.state.key, ...child.key];
    try {
      return child.recipe.build(new Frame({ ...this.state, stream, key }), given as Input<K>);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
      const { details } = error;
      throw new PlacedError(error.reason, { ...details, key: [...key, ...details.key ?? []] });
    }
  }

  /** Asks for something else. A new shape forgets the old `length`. */
  with(request: Partial<FrameRequest>): Frame {
    const length = request.shape ? undefined : this.length;
    return new Frame({ ...this.state, length, ...request });
  }

  /** For tracing a parameter only to look at its graph: the run's trace is left as it is. */
  trial(): Frame {
    return new Frame({ ...this.state, trace: { ...this.trace, checks: [], spanning: false } });
  }

  /** Draws anew, for tracing one parameter several times. */
  fork(label: string | number): Frame {
    return new Frame({ ...this.state, stream: this.state.stream.split(`#${label}`) });
  }

  /** Asks for `passes` independent rows in place of each row, one after the other. */
  inPasses(passes: number): Frame {
    const { stream, live, length } = this.state;
    const spread = (x?: Sym): Sym | undefined =>
      x?.toRank(2).broadcastTo([this.rows, passes]).reshape([-1]);
    const changed = { stream: stream.inPasses(passes), live: spread(live), length: spread(length) };
    return new Frame({ ...this.state, ...changed });
  }

  /** Only the rows where `chosen` (bool `[rows]`) holds will be used, so only they are checked. */
  when(chosen: Sym): Frame {
    return new Frame({ ...this.state, live: this.state.live?.and(chosen) ?? chosen });
  }

  /** The rows of a batch share every draw. */
  oncePerBatch(): Frame {
    const { batchSize, stream: { counter } } = this.state;
    const { every, cycle } = counter;
    const byBatch = { ...counter, every: every * batchSize, cycle: cycle / batchSize };
    return this.#counted(byBatch, 1);
  }

  /** Every batch draws what the first one does. */
  everyBatchAlike(): Frame {
    return this.#counted({ ...this.state.stream.counter, cycle: this.batchSize }, this.batchSize);
  }

  /** The frame of a whole batch, once its steps have left it `rows` rows. */
  resized(rows: number): Frame {
    if (rows === this.rows) return this;
    const { stream } = this.state;
    const counter = { ...stream.counter, formerRows: this.rows };
    return new Frame({
      ...this.state,
      stream: stream.counted(counter, rows),
      batchSize: Math.max(1, rows),
    });
  }

  /** A frame of one row, drawn once for the whole run. */
  oncePerRun(): Frame {
    const { trace, key, shape, stream } = this.state;
    return new Frame({ trace, key, shape, stream: stream.counted(ONCE, 1), batchSize: 1 });
  }

  /** int64 `[rows]`: one integer a batch, as startorch draws a period or an order. */
  batchInteger(child: Traceable<"tensor">): Sym {
    return this.oncePerBatch().with({ shape: [] }).of(child).filled().cast("int64");
  }

  /** int64 `[rows]`: each row's place in its batch. */
  position(): Sym {
    if (this.batchSize === 1) return full([this.rows], 0n);
    const { passes, counter } = this.state.stream;
    const firstRow = input({ kind: "first_row" }, { dtype: "int64", shape: [] });
    const row = firstRow.add(iota(this.rows).quotient(passes));
    return row.quotient(counter.every).fmod(this.batchSize).within(0, this.batchSize - 1);
  }

  /** int64 `[1, steps, 1...]` of `rank` axes: the index of each step. */
  time(rank = 2): Sym {
    return iota(this.steps, 1, rank);
  }

  /**
   * Refuses the parameter `key` unless `ok`, whose first axis is the rows, is true throughout. What
   * bounds can prove costs nothing; the rest is tested as the rows are made.
   */
  require(ok: Sym, key: string | KeyPath, reason: string): void {
    const { live, length, trace } = this.state;
    const relative = typeof key === "string" ? [key] : key;
    const [always, ever] = bounds(ok);
    if (always) return;
    if (!ever && !live) throw new InputError(reason, { key: relative });
    let bad = ok.filled(true).not();
    if (length && bad.shape[1] === this.steps) {
      bad = bad.and(this.time(bad.rank).lt(length.toRank(bad.rank)));
    }
    bad = bad.compact();
    const byRow = bad.cast("int32").reshape([bad.shape[0] ?? 1, -1]);
    let broken = byRow.max(1).reshape([-1]);
    // After a step that changed the number of rows, one bad row fails its whole batch.
    if (broken.shape[0] !== this.rows) broken = broken.max(0);
    if (live) broken = broken.mul(live);
    const { passes } = this.state.stream;
    broken = broken.broadcastTo([this.rows]);
    if (passes > 1) broken = broken.reshape([-1, passes]).max(1).squeeze(1);
    const whole = [...this.state.key, ...relative];
    trace.checks.push({ broken, key: whole, reason });
  }

  #counted(counter: Counter, batchSize: number): Frame {
    return new Frame({ ...this.state, stream: this.state.stream.counted(counter), batchSize });
  }
}
