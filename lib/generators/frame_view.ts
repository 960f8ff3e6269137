import type { KeyPath } from "../errors.ts";
import { input } from "../graph/build.ts";
import { full, iota, type Sym } from "../graph/mod.ts";
import type { Stream } from "../random/stream.ts";
import type { Shape } from "../tensor/tensor.ts";
import type { Clock } from "./clock.ts";
import { type Scope, scopeOfRows } from "./scope.ts";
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

/** @internal */
export interface State extends FrameRequest {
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

/** What a generator can read of its frame: the rows, the steps and the draws. */
export abstract class FrameView {
  /** @ignore */
  constructor(protected readonly state: State) {}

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

  /** int64 `[rows]`: each row's place in its batch, or that of only the first `rows`. */
  position(rows: number = this.rows): Sym {
    if (this.batchSize === 1) return full([rows], 0n);
    const { passes, counter } = this.state.stream;
    const firstRow = input({ kind: "first_row" }, { dtype: "int64", shape: [] });
    // In float64, which is exact for any row, a shuffle's draws can be made along with their bits.
    const first = firstRow.within(0, Number.MAX_SAFE_INTEGER).cast("float64");
    const row = first.add(iota(rows).quotient(passes));
    const counted = counter.every > 1 ? row.div(counter.every).floor() : row;
    const place = counted.sub(counted.div(this.batchSize).floor().mul(this.batchSize));
    return place.within(0, this.batchSize - 1).cast("int64");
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
}
