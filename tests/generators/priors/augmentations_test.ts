import assert from "node:assert/strict";
import { numbers, rowsOf } from "../../support.ts";
import { ARANGE, assertClose, datagen, given, mean, range, rows, UNIFORM } from "../configs.ts";
import { assertNear } from "../statistics.ts";

const NAMES = ["TimeWarp", "Censoring", "Damping"];
const changed = (name: string, params: object, steps: number, batch_size = 16) =>
  rows(datagen(name, params), steps, { batch_size });

Deno.test("a warp keeps the ends and the order, and differs from row to row", async () => {
  const made = await changed("TimeWarp", { generator: "float(t)" }, 200);
  for (const row of made) {
    assertClose([row[0], row[199]], [0, 199]);
    assert(row.slice(1).every((x, t) => x > row[t]));
  }
  assert.equal(new Set(made.map((row) => row[100])).size, 16);
  const [plain] = await changed("TimeWarp", { generator: "float(t)", strength: 0 }, 200);
  assertClose(plain, range(200));
});

Deno.test("warping and censoring keep integers whole", async () => {
  for (const name of ["TimeWarp", "Censoring"]) {
    const { data } = await rowsOf({ generator: datagen(name, { generator: ARANGE }), seq_len: 99 });
    assert.equal(data.dtype, "int64");
  }
});

Deno.test("censoring cuts off its share, on its side", async () => {
  const generator = given([5, 1, 4, 2, 3]);
  const cut = async (side: string) =>
    (await changed("Censoring", { generator, share: 0.25, side }, 5, 1))[0];
  assert.deepEqual(await cut("top"), [4, 1, 4, 2, 3]);
  assert.deepEqual(await cut("bottom"), [5, 2, 4, 2, 3]);
  const long = await changed("Censoring", { generator: UNIFORM, share: 0.3, side: "top" }, 999, 64);
  assertNear(mean(long.map((row) => Math.max(...row))), 0.7, 0.03);
});

Deno.test("damping halves what can be lost in each half-life", async () => {
  const params = { generator: "10 + (-1) ** t", start: 1, half_life: 1, floor: 0.2 };
  assertClose((await changed("Damping", params, 4))[0], [11, 9, 10.6, 9.6]);
});

Deno.test("`probability` is the share of the rows that change", async () => {
  for (const name of NAMES) {
    const made = await changed(name, { generator: "float(t)", probability: 0.3 }, 40, 600);
    assertNear(mean(made.map((row) => Number(row.some((x, t) => x !== t)))), 0.3, 0.06);
  }
});

Deno.test("as steps, they leave missing values missing and never read them", async () => {
  const generator = datagen("MissingValues", {
    generator: "1000.0 if t >= 30 else sin(t)",
    probability: "t >= 30",
  });
  for (const name of NAMES) {
    const transforms = [datagen(`transformer.${name}`)];
    const { data } = await rowsOf({ generator, transforms, seq_len: 50, batch_size: 8 });
    const present = numbers(data).filter((_, i) => !data.mask![i]);
    assert.deepEqual([...data.mask!], range(400).map((i) => Number(i % 50 >= 30)), name);
    assert(present.every((x) => Math.abs(x) <= 1), name);
    assert(present.some((x, i) => Math.abs(x - Math.sin(i % 30)) > 0.01), name);
  }
});
