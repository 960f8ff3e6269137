import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { FORMAT_NAMES, loadFormat } from "../../lib/formats/mod.ts";
import { tableOf } from "../../lib/formats/table/mod.ts";
import { fromNested } from "../../lib/tensor/tensor.ts";
import { encoded, type Fields, type Options, sample, scratch, specOf, text } from "./support.ts";

const data = fromNested([[[1.5], [2]], [[null], [-4]]]);
const pair = sample("int8", [2, 2, 2]);

function names(fields: Fields, options?: Options) {
  return tableOf(specOf("csv", fields, options)).columns.map(({ name }) => name).join();
}

function refuses(fields: Fields, options: Options, message: RegExp) {
  assert.throws(
    () => names(fields, options),
    (e) => e instanceof InputError && message.test(e.message),
  );
}

Deno.test("long has a row a step, a column a feature, and repeats what has no time axis", async () => {
  const label = fromNested([true, false]);
  assert.equal(
    await text("csv", { label, data, x: pair }, { start: "2024-01-31", freq: "ME", chunkRows: 1 }),
    `series,step,timestamp,label,data,x_0,x_1
0,0,2024-01-31T00:00:00,true,1.5,-50,-43
0,1,2024-02-29T00:00:00,true,2.0,-36,-29
1,0,2024-01-31T00:00:00,false,,-22,-15
1,1,2024-02-29T00:00:00,false,-4.0,-8,-1
`,
  );
});

Deno.test("series has a row a series, with its first time", async () => {
  const options = { layout: "series", start: "2024-01-01T01:00+01:00", freq: "5ms" } as const;
  assert.equal(
    (await text("jsonl", { data, x: pair }, options)).split("\n")[1],
    '{"series":1,"timestamp":"2024-01-01T00:00:00.000000Z","data":[null,-4.0],"x":[[-22,-15],[-8,-1]]}',
  );
  assert.equal(
    await text("csv", { data }, { layout: "series" }),
    'series,data\n0,"[1.5,2.0]"\n1,"[null,-4.0]"\n',
  );
});

Deno.test("with no time axis there is no step, and time runs down the rows", async () => {
  assert.equal(
    await text("csv", { data }, { timed: false, freq: "h", chunkRows: 1 }),
    "series,timestamp,data_0,data_1\n0,2000-01-01T00:00:00,1.5,2.0\n1,2000-01-01T01:00:00,,-4.0\n",
  );
});

Deno.test("long repeats a reduced field, and refuses a second time axis", () => {
  const long = sample("int8", [2, 5, 2]);
  const reduced = { mean: sample("int8", [2, 2]), kept: sample("int8", [2, 1, 2]) };
  assert.equal(
    names({ ...reduced, long }),
    "series,step,mean_0,mean_1,kept_0,kept_1,long_0,long_1",
  );
  refuses({ long, data }, {}, /^layout: .*\(5, 2\).*\(2, 1\)\n.*layout=series/);
  assert.equal(names({ long, data }, { columns: [["long", null]] }), "series,step,data");
  refuses({ wide: sample("int8", [1, 20000]) }, { timed: false }, /20000 columns/);
});

Deno.test("columns renames and drops", () => {
  const preset = [["series", "id"], ["step", null], ["data", "y"]] as const;
  assert.equal(names({ data }, { columns: preset }), "id,y");
  assert.equal(names({ value: data }, { columns: preset, layout: "series" }), "id,y");
  assert.equal(names({ t: data, v: data }, { columns: [...preset, ["v", "y"]] }), "id,t,y");
  assert.equal(names({ y: data, price: data }, { columns: preset }), "id,y,price");
  assert.equal(names({ x: pair }, { columns: [["x", "y"], ["x_1", "z"]] }), "series,step,y_0,z");
  assert.equal(
    names({ a: data, b: data }, { columns: [["a", "b"], ["b", "a"]] }),
    "series,step,b,a",
  );
  refuses({ t: data, v: data }, { columns: preset }, /^columns.data: .*\n.*t, v/);
  refuses({ data }, { columns: [["serie", "x"]] }, /did you mean series/);
  refuses({ data }, { columns: [["timestamp", "ds"]] }, /set start and freq/);
  refuses({ data }, { columns: [["data", "step"]] }, /two columns are named "step"/);
  refuses({ data }, { columns: [["data", ""]] }, /needs a name/);
  refuses({ data }, { columns: [["data", null], ["series", null]] }, /every column/);
});

Deno.test("an index column steps aside for a field of its name", () => {
  assert.equal(names({ step: data, _step: data }), "series,__step,step,_step");
  assert.equal(names({ series: data }, { columns: [["_series", "id"]] }), "id,step,series");
});

Deno.test("timestamps past the year 9999 are refused before anything is written", () => {
  refuses({ data }, { start: "9999-12-31" }, /^freq: .*step 1 /);
  refuses({ data }, { freq: "999999999YS" }, /beyond the year 9999/);
});

Deno.test("the metadata describes the tensors", () => {
  const spec = specOf("parquet", { label: fromNested([1n, 2n]), x: pair }, {
    columns: [["x", "y"]],
  });
  assert.deepEqual(JSON.parse(tableOf(spec).metadata), {
    version: 1,
    layout: "long",
    timed: true,
    fields: [
      { name: "label", dtype: "int64", shape: [], columns: ["label"], repeated: true },
      { name: "x", dtype: "int8", shape: [2, 2], columns: ["y_0", "y_1"] },
    ],
  });
});

Deno.test("names stay text", async () => {
  const fields = { "=1+1": data, 'a,"b"': data, "<é\n": data };
  assert.ok((await text("csv", fields)).startsWith(`series,step,'=1+1,"a,""b""","<é\n"\n`));
  const [line] = (await text("jsonl", fields)).split("\n");
  assert.deepEqual(Object.keys(JSON.parse(line)).slice(2), Object.keys(fields));
});

Deno.test("every way of starting a formula is disarmed in a CSV heading", async () => {
  const headings = {
    "+a": "'+a",
    "-a": "'-a",
    "@a": "'@a",
    " =a": "' =a",
    "\ta": `"'\ta"`,
    "\ra": `"'\ra"`,
    "a;=b": '"a;=b"',
    "a=b": "a=b",
  };
  for (const [name, heading] of Object.entries(headings)) {
    const [header] = (await text("csv", { [name]: data })).split("\n");
    assert.equal(header, `series,step,${heading}`);
  }
});

Deno.test("a lone masked cell is not a blank line", async () => {
  const columns = [["series", null], ["step", null]] as const;
  assert.equal(await text("csv", { data }, { columns }), 'data\n1.5\n2.0\n""\n-4.0\n');
});

Deno.test("no file is smaller than its format's lower bound", async () => {
  const zeros = { dtype: "float32", shape: [50, 2000], data: new Float32Array(1e5) } as const;
  for (const name of FORMAT_NAMES) {
    const least = (await loadFormat(name)).leastRowBytes(specOf(name, { zeros }));
    const { length } = await encoded(name, { zeros });
    assert.ok(least * 50 <= length && length < least * 50 * 4, `${name}: ${least}, ${length}`);
  }
});

Deno.test("a series with much text is printed by the writer, to the same lines", async () => {
  const name = "x".repeat(10_000);
  const fields = { [name]: sample("int16", [2, 1700]) };
  const format = await loadFormat("jsonl");
  const encode = await format.encoder(specOf("jsonl", fields));
  assert.deepEqual(encode({ firstRow: 0, rows: 2, tensors: [fields[name]] }, scratch).parts, []);
  const short = await text("jsonl", { x: fields[name] });
  assert.equal((await text("jsonl", fields)).replaceAll(name, "x"), short);
});
