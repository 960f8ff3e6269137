import { InputError, type KeyPath } from "../errors.ts";
import { allocate, bytesOf, copyBytes } from "../tensor/dtype.ts";
import { type FieldSpec, sizeOf, sliceRows, type Tensor } from "../tensor/tensor.ts";
import { Tallies, type Tally, type Warning } from "../warnings.ts";
import { type Device, type Feeds, type FusedModel, Session } from "./session.ts";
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

/** ONNX Runtime's vector loops start at such an address, and what comes before may round otherwise. */
const VECTOR_BYTES = 16;

function isAligned({ data }: Tensor): boolean {
  return data.byteOffset % VECTOR_BYTES === 0;
}

/** Fills `into` with the rows of `tile` from `start` on. */
function copyRows(tile: readonly Tensor[], start: number, into: readonly Tensor[]): void {
  for (const [i, to] of into.entries()) {
    const from = sliceRows(tile[i], start, start + to.shape[0]);
    copyBytes(bytesOf(from.data), bytesOf(to.data));
    if (to.mask) copyBytes(from.mask!, to.mask);
  }
}

/** Makes any rows of a program, on one thread. */
export class Runner {
  /** Room for a tile that cannot be made where it is wanted. */
  #spare?: Tensor[];
  /** The last tile made, if it lies in `#spare`. */
  #made?: number;
  /** The checks and tallies of the last tile made. */
  readonly #flags: readonly Tensor[];
  #batch?: Tensor[];
  readonly #tallies = new Tallies();

  private constructor(
    readonly program: Program,
    private readonly session: Session,
    private readonly upstream?: Runner,
  ) {
    this.#flags = session.allocate(program.fields.length);
  }

  static open(program: Program, device: Device): Runner {
    const upstream = program.upstream && Runner.open(program.upstream, device);
    return new Runner(program, Session.open(program.model, device), upstream);
  }

  /** `count` rows from `firstRow` on, a tensor a field. */
  async rows(firstRow: number, count: number): Promise<Tensor[]> {
    const tensors = allocateRows(this.program.fields, count);
    await paced(this.stepsToFill(firstRow, tensors));
    return tensors;
  }

  /** Fills `into`, a tensor a field, with the rows from `firstRow` on, a tile a step. */
  *stepsToFill(firstRow: number, into: readonly Tensor[]): Steps<void> {
    const { tileRows, drawnRows } = this.program;
    const rows = into[0].shape[0];
    for (let done = 0; done < rows;) {
      const tile = Math.floor((firstRow + done) / tileRows);
      const start = (firstRow + done) % tileRows;
      const stop = Math.min(tileRows, start + rows - done);
      const wanted = into.map((whole) => sliceRows(whole, done, done + stop - start));
      const isDirect = stop - start === tileRows && wanted.every(isAligned);
      if (isDirect) yield* this.#make(tile, wanted);
      else copyRows(yield* this.#kept(tile), start, wanted);
      this.#check(this.#flags, tile * drawnRows, start, stop);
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

  *#make(tile: number, into: readonly Tensor[]): Steps<void> {
    const first = tile * this.program.drawnRows;
    const feeds = yield* this.#fed(first);
    this.#made = undefined;
    this.session.fill([...into, ...this.#flags], feeds, first);
  }

  /** A tile whose other rows may be asked for next. */
  *#kept(tile: number): Steps<Tensor[]> {
    this.#spare ??= allocateRows(this.program.fields, this.program.tileRows);
    if (this.#made !== tile) yield* this.#make(tile, this.#spare);
    this.#made = tile;
    return this.#spare;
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
