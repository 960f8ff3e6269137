import { InputError, type KeyPath } from "../errors.ts";
import { input } from "../graph/build.ts";
import { bounds, full, iota, Sym } from "../graph/mod.ts";
import type { Counter } from "../graph/node.ts";
import { ONCE, type Stream } from "../random/stream.ts";
import type { Shape } from "../tensor/tensor.ts";
import { type Clock, clockOfPasses, listedClock } from "./clock.ts";
import { type Input, type Kind, mapFields, type Output } from "./kinds.ts";
import { landedScope, type Scope, scopeOfPasses, scopeOfRows } from "./scope.ts";
import type { Trace } from "./trace.ts";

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
  /** The place on the calendar of each of the frame's steps. Without it, step `i` is at `i`. */
  readonly clock?: Clock;
  readonly scope?: Scope;
}

/** A tensor or fields, with float32 made float64, so that what is computed from them is too. */
function inFloat64<T>(made: T): T {
  if (made instanceof Map) return mapFields(made, inFloat64) as T;
  return made instanceof Sym && made.dtype === "float32" ? made.cast("float64") as T : made;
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
  /**
   * bool `[rows]`: the rows whose result will be used, where not all are.
   * @ignore
   */
  get live(): Sym | undefined {
    return this.state.live;
  }
  /** For periodic kinds only: a number of steps, or int64 `[rows]` where it is drawn. */
  get period(): number | Sym {
    return this.state.period!;
  }
  /** The type to give floats in: float64 where the run asks for that `dtype`. */
  get float(): "float32" | "float64" {
    return this.trace.float;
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
    return this.state.stream.split("#").widenedIf(this.float === "float64");
  }

  /**
   * The names that a formula can read here.
   * @ignore
   */
  get scope(): Scope {
    const { scope, stream, length } = this.state;
    return scope ?? scopeOfRows(stream, this.steps, length);
  }

  /** Traces one of the generator's parameters. An `InputError`'s key is relative to its thrower. */
  of<K extends Kind>(
    child: Traceable<K>,
    ...[given]: Input<K> extends void ? [] : [Input<K>]
  ): Output<K> {
    return this.under(child.key, (frame) => {
      if (this.float === "float32") return child.recipe.build(frame, given as Input<K>);
      return inFloat64(child.recipe.build(frame, inFloat64(given as Input<K>)));
    });
  }

  /**
   * Runs `action` in the frame of the parameter at `path`.
   * @ignore
   */
  under<T>(path: KeyPath, action: (frame: Frame) => T): T {
    const stream = path.reduce((stream, part) => stream.split(part), this.state.stream);
    const key = [...this.state.key, ...path];
    // The outermost generator that has steps settles what `seq_len` is for all inside it.
    const scope = this.shape.length ? this.scope : this.state.scope;
    try {
      return action(new Frame({ ...this.state, stream, key, scope }));
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
      const { details } = error;
      throw new PlacedError(error.reason, { ...details, key: [...key, ...details.key ?? []] });
    }
  }

  /**
   * A frame in which formulas read their names from `scope`.
   * @ignore
   */
  inScope(scope: Scope): Frame {
    return new Frame({ ...this.state, scope });
  }

  /** Asks for something else. A new shape forgets the old `length`. */
  with(request: Partial<FrameRequest>): Frame {
    const length = request.shape ? undefined : this.length;
    return new Frame({ ...this.state, length, ...request });
  }

  /** For tracing a parameter only to look at its graph: the run's trace is left as it is. */
  trial(float: "float32" | "float64" = this.float): Frame {
    const trace = { ...this.trace, float, checks: [], counts: [], warnings: [], spanning: false };
    return new Frame({ ...this.state, trace });
  }

  /** Draws anew, for tracing one parameter several times. */
  fork(label: string | number): Frame {
    return new Frame({ ...this.state, stream: this.state.stream.split(`#${label}`) });
  }

  /** Asks for `passes` rows in place of each row, one after the other. `alike` ones share draws. */
  inPasses(passes: number, alike = false): Frame {
    const { stream, live, length, clock } = this.state;
    const spread = (x?: Sym): Sym | undefined =>
      x?.toRank(2).broadcastTo([this.rows, passes]).reshape([-1]);
    const ofPasses = clock && clockOfPasses(clock, this.rows, passes);
    const scope = this.state.scope && scopeOfPasses(this.state.scope, this.rows, passes);
    const changed = { live: spread(live), length: spread(length), clock: ofPasses, scope };
    return new Frame({ ...this.state, ...changed, stream: stream.inPasses(passes, alike) });
  }

  /**
   * For a parameter whose steps will be moved. `landing` gives, for steps of the new frame, the steps
   * of this one on which they end up, so that the calendar is read there. Both are int64 `[rows, n]`
   * or `[1, n]`. It is called only if something reads the calendar or a field.
   */
  landingOn(landing: (steps: Sym) => Sym): Frame {
    const { clock } = this.state;
    const landed: Clock = clock ? (steps) => clock(landing(steps)) : landing;
    const scope = this.state.scope && landedScope(this.state.scope, landing);
    return new Frame({ ...this.state, clock: landed, scope });
  }

  /**
   * A frame whose steps are at `places`, int64 `[rows, steps]`, on the calendar.
   * @ignore
   */
  placedAt(places: Sym): Frame {
    return new Frame({ ...this.state, clock: listedClock(places) });
  }

  /**
   * A frame whose rows are other loaded series, on their own calendar.
   * @ignore
   */
  reading(loaded: Trace["loaded"], calendar: Trace["calendar"]): Frame {
    return new Frame({ ...this.state, trace: { ...this.trace, loaded, calendar } });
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
   * int64 `[rows, steps]` or `[1, steps]`: the place of each step on the calendar.
   * @ignore
   */
  places(): Sym {
    this.trace.calendarReads += 1;
    return this.state.clock?.(this.time()) ?? this.time();
  }

  /** Tells the user, once, of something about the parameter `key`. `hint` says how to mend it. */
  warn(key: string | KeyPath, reason: string, hint?: string): void {
    this.trace.warnings.push({ key: this.#whole(key), reason, hint });
  }

  /**
   * Warns at the end of the run if `found`, whose first axis is the rows, was true anywhere. In
   * `reason`, `{count}` stands for how often.
   */
  tally(found: Sym, key: string | KeyPath, reason: string, hint?: string): void {
    const [, ever] = bounds(found.filled(false));
    if (!ever) return;
    const counts = this.#byRow(this.#real(found.filled(false)), "sum");
    this.trace.counts.push({ counts, warning: { key: this.#whole(key), reason, hint } });
  }

  /**
   * Refuses the parameter `key` unless `ok`, whose first axis is the rows, is true throughout. What
   * bounds can prove costs nothing; the rest is tested as the rows are made. `offset` is for formulas.
   */
  require(ok: Sym, key: string | KeyPath, reason: string, offset?: number): void {
    const [always, ever] = bounds(ok);
    if (always) return;
    if (!ever && !this.state.live) throw new InputError(reason, { key: [key].flat(), offset });
    const bad = this.#real(ok.filled(true).not()).compact();
    const broken = this.#byRow(bad, "max");
    this.trace.checks.push({ broken, key: this.#whole(key), reason, offset });
  }

  #whole(key: string | KeyPath): KeyPath {
    return [...this.state.key, ...[key].flat()];
  }

  /** `flags`, but false in the padding. */
  #real(flags: Sym): Sym {
    const { length } = this.state;
    if (!length || flags.shape[1] !== this.steps) return flags;
    return flags.and(this.time(flags.rank).lt(length.toRank(flags.rank)));
  }

  /** int32: `flags` brought together for each row of the run that will be used. */
  #byRow(flags: Sym, combine: "max" | "sum"): Sym {
    const { live, stream: { passes } } = this.state;
    const lines = flags.cast("int32").reshape([flags.shape[0] ?? 1, -1]);
    let result = lines[combine](1).reshape([-1]);
    // After a step that changed the number of rows, one bad row speaks for its whole batch.
    if (result.shape[0] !== this.rows) result = result.max(0);
    if (live) result = result.mul(live);
    result = result.broadcastTo([this.rows]);
    return passes > 1 ? result.reshape([-1, passes])[combine](1).squeeze(1) : result;
  }

  #counted(counter: Counter, batchSize: number): Frame {
    return new Frame({ ...this.state, stream: this.state.stream.counted(counter), batchSize });
  }
}
