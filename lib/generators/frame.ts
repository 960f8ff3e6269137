import { InputError, type KeyPath } from "../errors.ts";
import { Sym } from "../graph/mod.ts";
import type { Counter } from "../graph/node.ts";
import { ONCE } from "../random/stream.ts";
import { type Clock, clockOfPasses, listedClock } from "./clock.ts";
import { FrameChecks } from "./frame_checks.ts";
import type { FrameRequest } from "./frame_view.ts";
import { type Input, type Kind, mapFields, type Output } from "./kinds.ts";
import { landedScope, type Scope, scopeOfPasses } from "./scope.ts";
import type { Trace } from "./trace.ts";

/** What a frame needs of a generator in order to trace it. Every `Generator` is one. */
export interface Traceable<K extends Kind> {
  /** Its place among its parent's parameters, which names its random stream. */
  readonly key: KeyPath;
  /** Its kind, and the function that builds its graph. */
  readonly recipe: { readonly kind: K; build(at: Frame, input: Input<K>): Output<K> };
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
export class Frame extends FrameChecks {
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
    const gathered = { checks: [], counts: [], warnings: [], reviews: new Map() };
    const trace = { ...this.trace, ...gathered, float, spanning: false };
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

  #counted(counter: Counter, batchSize: number): Frame {
    return new Frame({ ...this.state, stream: this.state.stream.counted(counter), batchSize });
  }
}
