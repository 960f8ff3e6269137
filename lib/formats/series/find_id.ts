/** Finds the column that tells a long table's series apart, from its name or the first lines. */
import { isFloat } from "../../tensor/dtype.ts";
import { concatRows } from "../../tensor/rows.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Column, Table } from "../read/table.ts";
import { Numbering } from "./long.ts";
import { called, ID_NAMES, isList, isText, undecided } from "./roles.ts";

const SAMPLE_LINES = 2 ** 16;
/** Whole numbers under such a name tell series apart, even where those share no time. */
const KEY_NAME = /^(store|item|product|sku|sensor|station|device|customer|user)$|[_ ]id$/i;

/** How some columns part the lines. */
interface Parting {
  readonly numbers: Int32Array;
  readonly count: number;
}

async function firstLines(table: Table, wanted: readonly Column[]): Promise<Map<Column, Tensor>> {
  const columns = table.columns.filter((column) => wanted.includes(column));
  const batches: (readonly Tensor[])[] = [];
  let lines = 0;
  for await (const tensors of table.batches(columns)) {
    batches.push(tensors);
    lines += tensors[0].shape[0];
    if (lines >= SAMPLE_LINES) break;
  }
  if (lines === 0) return new Map();
  return new Map(columns.map((column, i) => [column, concatRows(batches.map((x) => x[i]))]));
}

function partingBy(keys: readonly Tensor[]): Parting {
  const numbering = new Numbering();
  const numbers = numbering.of(keys, keys[0].shape[0]);
  return { numbers, count: numbering.count };
}

/** Whether each part is one stretch, of two lines or more on average. */
function isInStretches({ numbers, count }: Parting): boolean {
  return 2 * count <= numbers.length && numbers.every((x, i) => i === 0 || x >= numbers[i - 1]);
}

function largestPart({ numbers, count }: Parting): number {
  const sizes = new Int32Array(count);
  for (const number of numbers) sizes[number] += 1;
  return sizes.reduce((a, b) => Math.max(a, b));
}

export async function findId(
  table: Table,
  free: readonly Column[],
  time?: Column,
): Promise<Column | undefined> {
  const candidates = free.filter((x) =>
    !isList(x) && !isFloat(x.dtype) && x.dtype !== "bool" && x.meaning?.kind !== "time"
  );
  const [usual] = called(candidates, ID_NAMES);
  if (usual || candidates.length === 0) return usual;
  const sample = await firstLines(table, time ? [...candidates, time] : candidates);
  if (sample.size === 0) return undefined;
  const partings = new Map([...sample].map(([column, x]) => [column, partingBy([x])]));
  const countOf = (column: Column): number => partings.get(column)!.count;
  const lines = partings.get(candidates[0])!.numbers.length;
  // A column `id` may just number the lines.
  const [plain] = called(candidates, ["id"]);
  if (plain && countOf(plain) < lines) return plain;

  const texts = candidates.filter(isText);
  if (!time && texts.length > 1) throw undecided("id", texts);
  if (!time) return texts.find((column) => 2 * countOf(column) <= lines);
  const [keyed] = candidates.filter((x) => KEY_NAME.test(x.name) && !isText(x));
  const isKey = keyed && !texts.length && free.length > 1 && isInStretches(partings.get(keyed)!);
  if (countOf(time) === lines && isKey) return keyed;
  if (countOf(time) === lines) return texts.find((column) => countOf(column) === 1);

  const atOnce = largestPart(partings.get(time)!);
  const sharesTimes = countOf(time) <= 0.75 * lines;
  const fits = (column: Column): boolean => {
    if (partingBy([sample.get(column)!, sample.get(time)!]).count < lines) return false;
    if (!isText(column)) return sharesTimes && countOf(column) <= 1.5 * atOnce && free.length > 1;
    return isInStretches(partings.get(column)!) || (sharesTimes && countOf(column) <= 8 * atOnce);
  };
  const fitting = candidates.filter(fits);
  const likeliest = fitting.some(isText) ? fitting.filter(isText) : fitting;
  const fewest = Math.min(...likeliest.map(countOf));
  const best = likeliest.filter((column) => countOf(column) === fewest);
  const areAlike = best.length < 2 || partingBy(best.map((x) => sample.get(x)!)).count === fewest;
  if (!areAlike) throw undecided("id", best);
  return best[0];
}
