import assert from "node:assert/strict";
import { TOLERANCE } from "../../lib/tensor/compare.ts";
import { checksums, portableRows } from "./checksums.ts";
import { entries, fieldsOf, type Sampled, sampledFields, wanted } from "./golden.ts";

const GOLDEN = entries();
const CHECKSUMS = checksums();

/** `got`, with each float that is within the tolerance of `want` spelt as it is there. */
function forgiven(got: Sampled, want?: Sampled) {
  if (!want?.dtype.startsWith("float")) return got;
  const sizes = want.values.map((x) => Math.abs(Number(x))).filter(Number.isFinite);
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  const values = got.values.map((value, i) => {
    const [a, b] = [value, want.values[i]].map((x) => Number(x ?? NaN));
    const near = Number.isFinite(b) && Math.abs(a - b) <= TOLERANCE * Math.max(Math.abs(b), mean);
    return near ? want.values[i] : value;
  });
  return { ...got, values };
}

function assertKept(got: Record<string, Sampled>, want: Record<string, Sampled>) {
  const kept = Object.entries(got).map(([key, x]) => [key, forgiven(x, want[key])]);
  assert.deepEqual(Object.fromEntries(kept), want);
}

for (const { name, config, fields } of GOLDEN) {
  Deno.test(`${name} keeps its released values`, async () => {
    assertKept(await fieldsOf(config), fields);
  });

  Deno.test(`${name} keeps them on device=portable, and its checksum`, async () => {
    const { rows, checksum } = await portableRows(config);
    assertKept(sampledFields(rows), fields);
    assert.equal(checksum, CHECKSUMS[name]);
  });
}

Deno.test("every target and shipped config has golden values", () => {
  const known = new Set(GOLDEN.map(({ name }) => name));
  const missing = wanted().map(({ name }) => name).filter((name) => !known.has(name));
  assert.deepEqual(missing, [], "run deno task golden");
});

Deno.test("another seed would not pass", async () => {
  const { config, fields } = GOLDEN.find(({ name }) => name === "conf/sine.yaml")!;
  const { data } = await fieldsOf(config.replace(/"seed": ?\d+/, '"seed":1'));
  assert.notDeepEqual(forgiven(data, fields.data), fields.data);
});
