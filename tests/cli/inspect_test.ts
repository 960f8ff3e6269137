import assert from "node:assert/strict";
import { join } from "node:path";
import { formatReport, reportOn } from "../../cli/inspect.ts";
import { FIXTURES, withFile } from "../formats/read/support.ts";

Deno.test("inspect prints fields, shapes, dtypes and statistics, and names other columns", async () => {
  const csv = "series,step,y,n\x1b[2J,note\n0,0,1.5,1,a\n0,1,NaN,,b\n1,0,2.5,3,c\n1,1,inf,5,d\n";
  assert.deepEqual(formatReport("t.csv", await withFile("t.csv", csv, reportOn)).split("\n"), [
    "t.csv: csv, 2 rows",
    "<class 'dict'> (length=3)",
    "  (y): <class 'Tensor'> | shape=(2, 2) | dtype=float64 | min=1.5 | max=2.5 | mean=2 | " +
    "std=0.5 | nan=1 | infinite=1",
    "  (n\\u001b[2J): <class 'Tensor'> | shape=(2, 2) | dtype=int64 | min=1 | max=5 | mean=3 | " +
    "std=1.63299 | missing=1",
    "  (note): not a field | text",
  ]);
});

Deno.test("the arrays of an npz file may differ in length", async () => {
  const { rows, fields } = await reportOn(join(FIXTURES, "uneven.npz"));
  assert.deepEqual(
    [rows, fields.map(({ name, shape, statistics }) => [name, shape, statistics.max])],
    [null, [["vector", [3], 2], ["matrix", [2, 2], 1], ["scalar", [], 5.5]]],
  );
});

Deno.test("stdin gives the same JSON as the file", async () => {
  const main = join(import.meta.dirname!, "../../cli/main.ts");
  const path = join(FIXTURES, "fortran.npy");
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", main, "inspect", "-", "--json"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  await Deno.openSync(path).readable.pipeTo(child.stdin);
  const report = JSON.parse(new TextDecoder().decode((await child.output()).stdout));
  assert.deepEqual(report.fields[0].shape, [6, 3, 4]);
  assert.deepEqual(report, await reportOn(path));
});
