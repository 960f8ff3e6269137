/** Compares the ids, steps, timestamps and text of two tables. No tolerance applies to them. */
import { pause } from "../engine/steps.ts";
import type { Label } from "../formats/read/data_file.ts";

async function firstMismatch(got: Label, want: Label): Promise<string | undefined> {
  const batches = want.texts()[Symbol.asyncIterator]();
  let expected: readonly string[] = [];
  let next = 0;
  let line = 0;
  for await (const texts of got.texts()) {
    for (const text of texts) {
      while (next === expected.length) {
        const { done, value } = await batches.next();
        if (done) return `column ${got.name} should end before entry ${line}`;
        expected = value;
        next = 0;
      }
      if (text !== expected[next]) {
        const values = `found ${text || "nothing"}, expected ${expected[next] || "nothing"}`;
        return `column ${got.name}, entry ${line}: ${values}`;
      }
      next += 1;
      line += 1;
    }
    await pause();
  }
}

/** The first difference. The tables' fields have been found to have the same number of rows. */
export async function labelDifference(
  got: readonly Label[] = [],
  want: readonly Label[] = [],
): Promise<string | undefined> {
  const extra = got.find(({ name }) => !want.some((label) => label.name === name));
  if (extra) return `it should have no column ${extra.name}`;
  for (const wanted of want) {
    const found = got.find(({ name }) => name === wanted.name);
    const mismatch = found ? await firstMismatch(found, wanted) : `it has no column ${wanted.name}`;
    if (mismatch) return mismatch;
  }
}
