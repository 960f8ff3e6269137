/** Takes rows that were read through steps, a piece of a fixed number of rows at a time. */
import { Runner } from "../../engine/runner.ts";
import type { Device } from "../../engine/session.ts";
import { demand } from "../../errors.ts";
import { cutRows } from "../../tensor/rows.ts";
import { type FieldSpec, sliceRows, type Tensor } from "../../tensor/tensor.ts";
import type { Tallies } from "../../warnings.ts";
import type { Compiled } from "../compile.ts";

export interface Stepping {
  /** The rows of a piece, and of all pieces where that is known. */
  readonly size: number;
  readonly total: number | null;
  /** What the tensors of a piece are fed as. */
  readonly fed: readonly FieldSpec[];
  readonly device: Device;
  readonly tallies: Tallies;
  compile(rows: number): Compiled;
}

export interface Stepped {
  /** The program for a whole piece. */
  readonly usual: Compiled;
  /** The rows that all pieces give. */
  readonly count: number | null;
  /** `given` starts at `firstRow`, which is the first of a piece. */
  transform(given: AsyncIterable<Tensor[]>, firstRow: number): AsyncGenerator<Tensor[]>;
}

export function stepped({ size, total, fed, device, tallies, compile }: Stepping): Stepped {
  const usual = compile(size);
  // Shapes are static, so a short last piece has a program of its own.
  const shortened = (rows: number): Compiled => {
    const last = compile(rows);
    demand(
      JSON.stringify(last.program.fields) === JSON.stringify(usual.program.fields),
      "batch_size",
      `leaves a last batch of ${rows} rows, for which the steps give other fields`,
    );
    return last;
  };
  const rest = total === null || total === Infinity ? 0 : total % size;
  const last = rest > 0 ? shortened(rest) : undefined;
  const ofWhole = usual.batchRows && Math.floor((total ?? 0) / size) * usual.batchRows;

  async function* transform(given: AsyncIterable<Tensor[]>, row: number): AsyncGenerator<Tensor[]> {
    let runner = Runner.open(usual.program, device);
    try {
      for await (const tensors of cutRows(given, size)) {
        const [rows] = tensors[0].shape;
        if (rows < size) {
          const short = Runner.open((last ?? shortened(rows)).program, device);
          runner.close();
          runner = short;
        }
        const made = runner.transform(row, new Map(fed.map(({ name }, i) => [name, tensors[i]])));
        tallies.add(runner.takeTallies());
        yield made;
        row += size;
      }
    } finally {
      runner.close();
    }
  }
  return { usual, count: total === null ? null : ofWhole + (last?.batchRows ?? 0), transform };
}

/** Rows `start` up to `stop` of `pieces`. */
export async function* between(
  pieces: AsyncIterable<readonly Tensor[]>,
  start: number,
  stop = Infinity,
): AsyncGenerator<Tensor[]> {
  let row = 0;
  for await (const tensors of pieces) {
    const [rows] = tensors[0].shape;
    const from = Math.max(0, start - row);
    const to = Math.min(rows, stop - row);
    if (from < to) yield tensors.map((tensor) => sliceRows(tensor, from, to));
    row += rows;
    if (row >= stop) return;
  }
}
