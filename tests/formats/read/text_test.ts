import assert from "node:assert/strict";
import { toNested } from "../../../lib/tensor/tensor.ts";
import { readAll, throughPipe, withFile } from "./support.ts";

async function values(name: string, text: string) {
  const { tensors, skipped } = await withFile(name, text, readAll);
  return {
    ...Object.fromEntries(Object.entries(tensors).map(([key, tensor]) => [key, toNested(tensor)])),
    ...Object.fromEntries(skipped.map(({ name, type }) => [name, type])),
  };
}

Deno.test("CSV: quotes, CRLF, a BOM, repeated names, nulls and values that aren't finite", async () => {
  const text =
    '\ufeff"a,""b""\nc",x,x,note\r\n1,-inf,True,"two\r\nlines"\r\n\r\n,nan,false,\r\n3,2,NA,z';
  assert.deepEqual(await values("t.csv", text), {
    'a,"b"\nc': [1n, null, 3n],
    x: [-Infinity, NaN, 2],
    "x.1": [true, false, null],
    note: "text",
  });
});

Deno.test("JSON Lines: exact integers, absent keys and null lists", async () => {
  const text =
    '{"n": 9007199254740993, "l": null}\n\n{"l": [1, -Infinity], "\\u00e9": 1.0, "s": "1"}';
  assert.deepEqual(await values("unnamed", text), {
    n: [9007199254740993n, null],
    l: [[null, null], [1, -Infinity]],
    é: [null, 1],
    s: "text",
  });
});

Deno.test("series and step fold a table only if every series is whole", async () => {
  const head = "series,step,v\n4,0,1\n4,1,2\n5,0,3\n";
  assert.deepEqual(await values("t.csv", `${head}5,1,4\n`), { v: [[1n, 2n], [3n, 4n]] });
  assert.deepEqual(Object.keys(await values("t.csv", head)), ["series", "step", "v"]);
  assert.deepEqual(Object.keys(await values("t.csv", `${head}5,2,4`)), ["series", "step", "v"]);
});

Deno.test("a fault names its line", async () => {
  await assert.rejects(values("t.csv", "a,b\n1,2\n3\n"), /t.csv:3: the header has 2 cells/);
  await assert.rejects(values("t.csv", 'a\n1\n"2\n3\n'), /t.csv:3: a quote is never closed/);
  await assert.rejects(values("t.jsonl", '{"a": 1}\n{"a": [1,'), /t.jsonl:2: bad JSON/);
});

Deno.test("a late change of type is found in a file, and refused in a long pipe", async () => {
  const text = `n,pad\n${`1,${"x".repeat(1 << 16)}\n`.repeat(270)}1.5,x\n`;
  await withFile("t.csv", text, async (path) => {
    assert.equal((await readAll(path)).tensors.n.data.at(-1), 1.5);
    await assert.rejects(throughPipe(path, readAll), /:272: this value of "n" is unlike the int64/);
  });
});
