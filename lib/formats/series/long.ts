/** The lines of a long or a wide table. */
import { InputError } from "../../errors.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Column, Table } from "../read/table.ts";
import { numbersOf } from "../table/cells.ts";
import type { LineSource, ReadLines, Wanted } from "./lines.ts";
import type { Roles } from "./roles.ts";
import { type TimeOptions, TimeReader } from "./times.ts";

/** Numbers the different keys that some columns give, in the order in which they come. */
export class Numbering {
  readonly #numbers = new Map<number | string, number>();

  get count(): number {
    return this.#numbers.size;
  }

  /** With no `keys`, all the `lines` have the number 0. */
  of(keys: readonly Tensor[], lines: number): Int32Array {
    const columns = keys.map(({ data }) => numbersOf(data));
    const numbers = new Int32Array(lines);
    for (let line = 0; line < lines; line++) {
      let isSame = line > 0;
      let isExact = true;
      for (const column of columns) {
        isSame &&= column[line] === column[line - 1];
        isExact &&= Math.abs(column[line]) < 2 ** 53;
      }
      if (isSame && isExact) numbers[line] = numbers[line - 1];
      else if (isExact && columns.length === 1) numbers[line] = this.#numberOf(columns[0][line]);
      else numbers[line] = this.#numberOf(keys.map(({ data }) => data[line]).join());
    }
    return numbers;
  }

  #numberOf(key: number | string): number {
    const number = this.#numbers.get(key) ?? this.#numbers.size;
    if (number === this.#numbers.size) this.#numbers.set(key, number);
    return number;
  }
}

/** The error for the `row` whose `column` has no id or no time. */
export async function lacking(
  table: Table,
  row: number,
  column: Column,
  role: "id" | "time",
): Promise<InputError> {
  return new InputError(`column "${column.name}" has no ${role} here`, {
    place: await table.locate(row),
    hint: `mend or remove that line, or name another column as ${role}`,
  });
}

/** For each line, how many lines of its series came before it. `seen` has the counts so far. */
function counted(series: Int32Array, seen: number[]): Float64Array {
  return Float64Array.from(series, (number) => {
    seen[number] = (seen[number] ?? 0) + 1;
    return seen[number] - 1;
  });
}

export function firstNonFinite(times: Float64Array): number {
  for (let i = 0; i < times.length; i++) if (!Number.isFinite(times[i])) return i;
  return -1;
}

export function longLines(table: Table, roles: Roles, options: TimeOptions): LineSource {
  const { ids, time, values, others } = roles;
  const numbering = new Numbering();
  const clock = time && new TimeReader(time, options);
  async function* read(wanted: Wanted): AsyncGenerator<ReadLines> {
    const ownValues = wanted.values ? values : [];
    const needed = new Set([...ids, time ?? values[0], ...ownValues, ...wanted.others]);
    const columns = table.columns.filter((column) => needed.has(column));
    const seen: number[] = [];
    let next = 0;
    for await (const tensors of table.batches(columns)) {
      const tensorOf = (column: Column): Tensor => tensors[columns.indexOf(column)];
      const [lines] = tensors[0].shape;
      const first = next;
      next += lines;
      for (const id of ids) {
        const line = tensorOf(id).mask?.indexOf(1) ?? -1;
        if (line >= 0) throw await lacking(table, first + line, id, "id");
      }
      const series = numbering.of(ids.map(tensorOf), lines);
      const times = clock ? clock.read(tensorOf(clock.column)) : counted(series, seen);
      const timeless = firstNonFinite(times);
      if (timeless >= 0) throw await lacking(table, first + timeless, time!, "time");
      yield {
        series,
        times,
        values: ownValues.map(tensorOf),
        others: wanted.others.map(tensorOf),
        rowOf: (line) => first + line,
      };
    }
  }
  return { values, others, read, dates: () => clock?.meaning };
}
