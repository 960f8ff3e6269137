/** Finds where two data files of one format first differ. */
import { pause } from "../engine/steps.ts";
import { InputError } from "../errors.ts";
import { type DataFile, openReader, recut } from "../formats/read/mod.ts";
import { firstDifference, TOLERANCE } from "../tensor/compare.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";
import { labelDifference } from "./labels.ts";
import { spellFields } from "./spelling.ts";

export interface Difference {
  readonly message: string;
  /** Whether it is within the tolerance. */
  readonly tolerable: boolean;
  readonly unreadable?: true;
}

const STEP_VALUES = 2 ** 18;

/** How many rows are compared at a time. */
export function rowsPerStep({ fields }: DataFile): number {
  return Math.ceil(STEP_VALUES / Math.max(1, ...fields.map(({ shape }) => sizeOf(shape))));
}

function spelled({ data, mask }: Tensor, index: number): string {
  if (index >= data.length) return "nothing";
  return mask?.[index] ? "a missing value" : String(data[index]);
}

/** The difference past `tolerance` that lies in the earliest row of two chunks. */
function earliest(
  got: readonly Tensor[],
  want: readonly Tensor[],
  { names, firstRow, tolerance }: { names: readonly string[]; firstRow: number; tolerance: number },
): Difference | undefined {
  let earliestRow = Infinity;
  let message: string | undefined;
  for (const [i, tensor] of got.entries()) {
    const at = firstDifference(tensor, want[i], tolerance);
    const width = Math.max(1, sizeOf(want[i].shape.slice(1)));
    const row = firstRow + Math.floor(at / width);
    if (at < 0 || row >= earliestRow) continue;
    earliestRow = row;
    const values = `found ${spelled(tensor, at)}, expected ${spelled(want[i], at)}`;
    message = `field ${names[i]}, row ${row}: ${values}`;
  }
  return message === undefined ? undefined : { message, tolerable: tolerance === 0 };
}

async function compare(
  got: DataFile,
  want: DataFile,
  names: readonly string[],
): Promise<Difference | undefined> {
  const found = spellFields(got.fields);
  const expected = spellFields(want.fields);
  if (found !== expected) {
    return { message: `its rows hold ${found}, and should hold ${expected}`, tolerable: false };
  }
  const step = rowsPerStep(want);
  const wanted = recut(want, step);
  const shownNames = want.fields.map(({ name }, i) => names[i] ?? name);
  let slight: Difference | undefined;
  let row = 0;
  for await (const { tensors, rows } of recut(got, step)) {
    const { done, value: chunk } = await wanted.next();
    if (done) return { message: `it should end before row ${row}`, tolerable: false };
    const first = (tolerance: number): Difference | undefined =>
      earliest(tensors, chunk.tensors, { names: shownNames, firstRow: row, tolerance });
    const exact = first(0);
    const gross = exact && first(TOLERANCE);
    if (gross) return gross;
    slight ??= exact;
    row += rows;
    await pause();
  }
  return (await wanted.next()).done
    ? slight
    : { message: `it ends before row ${row}`, tolerable: false };
}

/**
 * The first difference past the tolerance, or else the first of any size. `names` are those of the
 * fields, for a format that stores none.
 */
export async function findDifference(
  path: string,
  reference: string,
  names: readonly string[] = [],
): Promise<Difference | undefined> {
  let want = await openReader(reference);
  let got: DataFile | undefined;
  try {
    got = await openReader(path);
    if (spellFields(got.fields) !== spellFields(want.fields)) {
      // A tool that edits a table may drop its metadata. Its columns can still be compared.
      const plain = await openReader(reference, { plain: true });
      const alike = spellFields(got.fields) === spellFields(plain.fields);
      (alike ? want : plain).close();
      if (alike) want = plain;
    }
    const difference = await compare(got, want, names);
    if (difference && !difference.tolerable) return difference;
    const message = await labelDifference(got.labels, want.labels);
    return message === undefined ? difference : { message, tolerable: false };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { message: error.reason, tolerable: false, unreadable: true };
  } finally {
    got?.close();
    want.close();
  }
}
