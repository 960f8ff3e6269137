import { InputError, type KeyPath } from "../errors.ts";
import { allocate, bytesOf, copyBytes } from "../tensor/dtype.ts";
import { type FieldSpec, sizeOf, sliceRows, type Tensor } from "../tensor/tensor.ts";
import { Tallies, type Tally, type Warning } from "../warnings.ts";
import { type Device, type Feeds, type FusedModel, isLent, Session } from "./session.ts";
import { paced, type Steps } from "./steps.ts";

/** A model that makes one tile of rows a run. Plain data, so it can be posted to a worker. */
export interface Program {
  /** Its outputs are the fields, then an int32 for each drawn row for each check and each tally. */
  readonly model: FusedModel;
  /** The fields of the rows, and then the columns of their index. */
  readonly fields: readonly FieldSpec[];
  /** For each field, whether it is sure to hold no NaN and no infinity. */
  readonly finite?: readonly boolean[];
  readonly checks: readonly {
    readonly key: KeyPath;
    readonly reason: string;
    readonly offset?: number;
  }[];
  readonly tallies: readonly Warning[];
  /** The rows that a tile draws for, or is fed. */
  readonly drawnRows: number;
  /** The rows that a tile gives. */
  readonly tileRows: number;
  /** The program whose fields this one is fed. */
  readonly upstream?: Program;
}

/** Tensors for `rows` rows of `fields`, zeroed. */
export function allocateRows(fields: readonly FieldSpec[], rows: number): Tensor[] {
  return fields.map(({ dtype, shape, masked }) => ({
    dtype,
    shape: [rows, ...shape],
    data: allocate(dtype, rows * sizeOf(shape)),
    mask: masked ? new Uint8Array(rows * sizeOf(shape)) : undefined,
  }));
}

/**
 * Freed now, the memory is reused while it is still in the cache. Left to the garbage collector,
 * every tile would fault in fresh pages, which costs more than the math.
 */
function free(tensors: readonly Tensor[]): void {
  for (const { data, mask } of tensors.filter((tensor) => !isLent(tensor))) {
    for (const array of [data, mask]) (array?.buffer as ArrayBuffer | undefined)?.transfer(0);
  }
}

/** Makes any rows of a program, on one thread. */
export class Runner {
  #last?: { readonly tile: number; readonly tensors: Tensor[] };
  #batch?: Tensor[];
  readonly #tallies = new Tallies();

  private constructor(
    readonly program: Program,
    private readonly session: Session,
    private readonly upstream?: Runner,
  ) {}

  static async open(program: Program, device: Device): Promise<Runner> {
    const upstream = program.upstream && await Runner.open(program.upstream, device);
    return new Runner(program, await Session.open(program.model, device), upstream);
  }

  /** `count` rows from `firstRow` on, a tensor a field. */
  async rows(firstRow: number, count: number): Promise<Tensor[]> {
    const tensors = allocateRows(this.program.fields, count);
    await paced(this.stepsToFill(firstRow, tensors));
    return tensors;
  }

  /** Fills `into`, a tensor a field, with the rows from `firstRow` on, a tile a step. */
  *stepsToFill(firstRow: number, into: readonly Tensor[]): Steps<void> {
    const { tileRows, drawnRows, fields } = this.program;
    const rows = into[0].shape[0];
    for (let done = 0; done < rows;) {
      const tile = Math.floor((firstRow + done) / tileRows);
      const start = (firstRow + done) % tileRows;
      const stop = Math.min(tileRows, start + rows - done);
      const isWhole = stop - start === tileRows;
      const tensors = isWhole ? yield* this.#lent(tile) : yield* this.#kept(tile);
      this.#check(tensors.slice(fields.length), tile * drawnRows, start, stop);
      into.forEach((whole, i) => {
        const from = sliceRows(tensors[i], start, stop);
        const to = sliceRows(whole, done, rows);
        copyBytes(bytesOf(from.data), bytesOf(to.data));
        if (to.mask) copyBytes(from.mask!, to.mask);
      });
      if (isWhole) free(tensors);
      done += stop - start;
      yield;
    }
  }

  /**
   * Runs a fed program once, for rows from `firstRow` on, of which `start` up to `stop` are wanted.
   * The caller keeps the result.
   */
  transform(firstRow: number, feeds: Feeds, start = 0, stop = this.program.tileRows): Tensor[] {
    const { fields } = this.program;
    const tensors = this.session.run(feeds, firstRow);
    this.#check(tensors.slice(fields.length), firstRow, start, stop);
    return tensors.slice(0, fields.length);
  }

  /** What the rows made since the last call give cause to warn of. */
  takeTallies(): Tally[] {
    return [...this.upstream?.takeTallies() ?? [], ...this.#tallies.take()];
  }

  close(): void {
    this.session.close();
    this.upstream?.close();
  }

  /** A tile that is used at once. */
  *#lent(tile: number): Steps<Tensor[]> {
    const first = tile * this.program.drawnRows;
    return this.session.lend(yield* this.#fed(first), first);
  }

  /** A tile whose other rows may be asked for next. */
  *#kept(tile: number): Steps<Tensor[]> {
    if (this.#last?.tile === tile) return this.#last.tensors;
    free(this.#last?.tensors ?? []);
    this.#last = undefined;
    const first = tile * this.program.drawnRows;
    this.#last = { tile, tensors: this.session.run(yield* this.#fed(first), first) };
    return this.#last.tensors;
  }

  *#fed(firstRow: number): Steps<Feeds | undefined> {
    if (!this.upstream) return undefined;
    const { fields } = this.upstream.program;
    this.#batch ??= allocateRows(fields, this.program.drawnRows);
    const batch = this.#batch;
    yield* this.upstream.stepsToFill(firstRow, batch);
    return new Map(fields.map(({ name }, i) => [name, batch[i]]));
  }

  /** A tile runs past the rows asked for, and only those may fail the run or be counted. */
  #check(flags: readonly Tensor[], firstRow: number, start: number, stop: number): void {
    const { checks, tallies, drawnRows, tileRows } = this.program;
    const scale = drawnRows / tileRows;
    const from = Math.floor(start * scale);
    const to = Math.ceil(stop * scale);
    const asked = flags.map(({ data }) => (data as Int32Array).subarray(from, to));
    for (const [i, { key, reason, offset }] of checks.entries()) {
      const at = asked[i].indexOf(1);
      if (at >= 0) {
        throw new InputError(`${reason} (at row ${firstRow + from + at})`, { key, offset });
      }
    }
    this.#tallies.add(tallies.map((warning, i) => {
      const count = asked[checks.length + i].reduce((sum, n) => sum + n, 0);
      return { ...warning, count };
    }));
  }
}
