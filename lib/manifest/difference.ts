/** Finds where two data files of one format first differ. */
import { pause } from "../engine/steps.ts";
import { InputError } from "../errors.ts";
import { type DataFile, openReader, recut } from "../formats/read/mod.ts";
import { firstDifference, TOLERANCE } from "../tensor/compare.ts";
import { type FieldSpec, formatShape, sizeOf, type Tensor } from "../tensor/tensor.ts";

export interface Difference {
  readonly message: string;
  /** Whether another CPU or device could explain it. */
  readonly tolerable: boolean;
}

const STEP_VALUES = 2 ** 18;

function layoutOf(fields: readonly FieldSpec[]): string {
  return fields.map(({ name, dtype, shape }) => `${name} ${dtype} ${formatShape(shape)}`).join(
    ", ",
  );
}

function spelled({ data, mask }: Tensor, index: number): string {
  return index >= data.length ? "nothing" : mask?.[index] ? "a missing value" : String(data[index]);
}

async function compare(
  got: DataFile,
  want: DataFile,
  names: readonly string[],
): Promise<Difference | undefined> {
  const found = layoutOf(got.fields);
  const expected = layoutOf(want.fields);
  if (found !== expected) {
    return { message: `its rows hold ${found}, and should hold ${expected}`, tolerable: false };
  }
  const widths = want.fields.map(({ shape }) => Math.max(1, sizeOf(shape)));
  const step = Math.ceil(STEP_VALUES / Math.max(1, ...widths));
  const wanted = recut(want, step);
  let slight: Difference | undefined;
  let row = 0;
  for await (const { tensors, rows } of recut(got, step)) {
    const { done, value: chunk } = await wanted.next();
    if (done) return { message: `it should end before row ${row}`, tolerable: false };
    const first = (tolerance: number): Difference | undefined =>
      tensors.map((tensor, i) => ({ i, at: firstDifference(tensor, chunk.tensors[i], tolerance) }))
        .filter(({ at }) => at >= 0).map(({ i, at }) => ({
          i,
          at,
          row: row + Math.floor(at / widths[i]),
        }))
        .sort((a, b) => a.row - b.row).map(({ i, at, row }) => ({
          message:
            `field ${names[i] ?? want.fields[i].name}, row ${row}: found ${
              spelled(tensors[i], at)
            }, ` +
            `expected ${spelled(chunk.tensors[i], at)}`,
          tolerable: tolerance === 0,
        }))[0];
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
    if (layoutOf(got.fields) !== layoutOf(want.fields)) {
      // A tool that edits a table may drop its metadata. Its columns can still be compared.
      const plain = await openReader(reference, { plain: true });
      const alike = layoutOf(got.fields) === layoutOf(plain.fields);
      (alike ? want : plain).close();
      if (alike) want = plain;
    }
    return await compare(got, want, names);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { message: error.reason, tolerable: false };
  } finally {
    got?.close();
    want.close();
  }
}
