import assert from "node:assert/strict";
import { batchtensor } from "../../lib/batch/mod.ts";
import { targets as allSteps } from "../../lib/generators/steps/mod.ts";
import { concatRows } from "../../lib/tensor/rows.ts";
import { sliceRows, type Tensor, toNested } from "../../lib/tensor/tensor.ts";
import { assertTensor } from "../batch/cases.ts";
import { compiledOf, numbers, registry, rowsOf } from "../support.ts";
import { ARANGE, range, sequence, series, UNIFORM } from "./configs.ts";

const targets = allSteps.filter(({ name }) => name.startsWith("batchtensor."));
const step = (name: string, params = {}) => ({ _target_: `batchtensor.tensor.${name}`, ...params });
const BASE = { generator: UNIFORM, seq_len: 5, batch_size: 3, num_batches: 2 };
const PAIR = { ...BASE, generator: series({ a: UNIFORM, b: ARANGE }) };
const shapes = (fields: Record<string, Tensor>) =>
  Object.entries(fields).map(([name, { shape }]) => `${name} ${shape}`);

/** The keys of a step, and the arguments that say the same to the eager function. */
function argumentsOf(name: string): [object, unknown[]] {
  const permutation = name.endsWith("batch") ? [2, 0, 1] : [4, 2, 0, 1, 3];
  const given: Record<string, [object, unknown[]]> = {
    slice: [{ start: -3, step: 2 }, [{ start: -3, step: 2 }]],
    select: [{ index: -2 }, [-2]],
    index: [{ index: [2, 2, 0, 1] }, [[2, 2, 0, 1]]],
    permute: [{ permutation }, [permutation]],
    repeat: [{ repeats: 2 }, [2]],
    sort: [{ descending: true, stable: true }, [{ descending: true }]],
  };
  return given[name.split("_")[0]] ?? [{}, []];
}

Deno.test("each step gives, batch by batch, what its eager function gives", async () => {
  const { data } = await rowsOf(BASE);
  const batches = [sliceRows(data, 0, 3), sliceRows(data, 3, 6)];
  assert.equal(targets.length, Object.keys(batchtensor).length);
  for (const name of targets.map(({ name }) => name.split(".")[2])) {
    if (/^(chunk|split|cat|shuffle)/.test(name)) continue;
    const [params, args] = argumentsOf(name);
    const call = Reflect.get(batchtensor, name.replace(/_(.)/g, (_, x) => x.toUpperCase()));
    const made = await rowsOf({ ...BASE, transforms: [step(name, params)] });
    const results = batches.map((batch) => call(batch, ...args));
    const parts = results[0].indices ? { data: "values", data_indices: "indices" } : { data: "" };
    assert.deepEqual(Object.keys(made), Object.keys(parts), name);
    for (const [field, part] of Object.entries(parts)) {
      const tensors: Tensor[] = results.map((result) => result[part] ?? result);
      const lost = name.endsWith("batch") && tensors[0].shape.length < data.shape.length;
      assertTensor(
        made[field],
        concatRows(tensors.map((x) => lost ? { ...x, shape: [1, ...x.shape] } : x)),
      );
    }
  }
});

Deno.test("sequence steps fuse with the generator, and batch steps are fed by it", () => {
  const fed = (name: string) => compiledOf({ ...BASE, transforms: [step(name)] }).program.upstream;
  assert.equal(fed("shuffle_along_seq"), undefined);
  assert.ok(fed("cumsum_along_batch"));
});

Deno.test("steps answer to batchtensor's module paths", () => {
  for (const path of ["tensor.reduction", "nested", "nested.reduction"]) {
    assert.equal(
      registry.find(`batchtensor.${path}.sum_along_seq`).name,
      step("sum_along_seq")._target_,
    );
  }
});

Deno.test("time is gone once its axis is", () => {
  const timed = (name: string, params = {}) =>
    compiledOf({ ...BASE, transforms: [step(name, params)] }).timed;
  assert.deepEqual([timed("sum_along_seq"), timed("select_along_seq", { index: 0 })], [
    false,
    false,
  ]);
  assert.deepEqual([timed("sum_along_seq", { keepdim: true }), timed("sum_along_batch")], [
    true,
    true,
  ]);
});

Deno.test("time stays as long as one field has it", () => {
  const timed = (...transforms: object[]) => compiledOf({ ...PAIR, transforms }).timed;
  const [a, b] = ["a", "b"].map((name) => step("sum_along_seq", { keys: [name] }));
  assert.deepEqual([timed(a), timed(a, b)], [true, false]);
});

Deno.test("chunk and split make fields, which cat joins in the order of its keys", async () => {
  const cut = step("split_along_seq", { split_size_or_sections: [2, 3] });
  const base = { ...BASE, generator: ARANGE };
  assert.deepEqual(shapes(await rowsOf({ ...base, transforms: [cut] })), [
    "data_0 6,2,1",
    "data_1 6,3,1",
  ]);
  const join = step("cat_along_seq", { keys: ["data_1", "data_0"], output_key: "turned" });
  const { turned } = await rowsOf({ ...base, transforms: [cut, join] });
  assert.deepEqual(numbers(turned).slice(0, 5), [2, 3, 4, 0, 1]);
});

Deno.test("a short part of a batch is padded with missing rows", async () => {
  const generator = sequence("VanillaSequenceGenerator", { data: [[1], [2], [3]] });
  const base = { generator, seq_len: 1, batch_size: 3 };
  const cut = step("chunk_along_batch", { chunks: 2 });
  const made = await rowsOf({ ...base, transforms: [cut] });
  assert.deepEqual(Object.values(made).map(toNested), [[[1], [2]], [[3], [null]]]);
  const total = await rowsOf({
    ...base,
    transforms: [cut, step("cat_along_batch"), step("mean_along_batch")],
  });
  assert.deepEqual(toNested(total.data_0), [[2]]);
});

for (const batch_size of [1, 3, 8, 64]) {
  Deno.test(`a sequence shuffle is drawn once for a batch of ${batch_size}, across tiles`, async () => {
    const seq_len = 4096;
    const generator = series({ a: ARANGE, b: ARANGE });
    const rows = 3 * 64;
    const config = { generator, seq_len, batch_size, num_batches: rows / batch_size };
    const transforms = [step("shuffle_along_seq")];
    const { a, b } = await rowsOf({ ...config, transforms });
    assert.ok(compiledOf({ ...config, transforms }).program.tileRows < 64);
    assert.deepEqual(a.data, b.data);
    assert.deepEqual(numbers(sliceRows(a, 70, 71)).sort((x, y) => x - y), range(seq_len));
    const heads = range(rows).map((row) =>
      a.data.subarray(row * seq_len, row * seq_len + 6).join()
    );
    assert.deepEqual(
      heads.map((head) => heads.indexOf(head)),
      range(rows).map((row) => row - row % batch_size),
    );
  });
}

Deno.test("a batch shuffle keeps each row's fields together, and differs between batches", async () => {
  const config = {
    ...BASE,
    generator: series({ a: UNIFORM, b: UNIFORM }),
    seq_len: 1,
    batch_size: 20,
  };
  const before = await rowsOf(config);
  const after = await rowsOf({ ...config, transforms: [step("shuffle_along_batch")] });
  const [order, other] = ["a", "b"].map((name) =>
    numbers(after[name]).map((x) => numbers(before[name]).indexOf(x))
  );
  assert.deepEqual(order, other);
  assert.deepEqual(order.slice(0, 20).sort((x, y) => x - y), range(20));
  assert.notDeepEqual(order.slice(0, 20), order.slice(20).map((row) => row - 20));
});

Deno.test("sequence steps follow a step that changed the rows", async () => {
  const transforms = [
    step("slice_along_batch", { stop: 2 }),
    step("shuffle_along_seq"),
    step("index_select_along_seq", { index: [[0], [0]] }),
  ];
  const { data } = await rowsOf({ ...BASE, generator: ARANGE, seq_len: 500, transforms });
  const [a, b, c, d] = numbers(data);
  assert.deepEqual([data.shape[0], a === b, c === d, a === c], [4, true, true, false]);
});

Deno.test("a shuffle's order depends on the batch's index, however many rows it is left", async () => {
  const firstRows = async (index: number[]) => {
    const transforms = [step("index_select_along_batch", { index }), step("shuffle_along_seq")];
    const config = { ...BASE, generator: ARANGE, seq_len: 20, num_batches: 4, transforms };
    const { data } = await rowsOf(config);
    return range(4).map((i) => numbers(data).slice(20 * i * index.length).slice(0, 20).join());
  };
  const orders = await firstRows([0, 1, 2]);
  assert.equal(new Set(orders).size, 4);
  for (const index of [[0], [0, 1], [0, 1, 2, 0, 1]]) {
    assert.deepEqual(await firstRows(index), orders);
  }
});

Deno.test("each row of a batch may have its own list of steps", async () => {
  const transforms = [step("index_select_along_seq", { index: [[0, 1], [4, 4], [-2, 2]] })];
  const { data } = await rowsOf({ ...BASE, generator: ARANGE, transforms });
  assert.deepEqual(numbers(data), [0, 1, 4, 4, 3, 2, 0, 1, 4, 4, 3, 2]);
});

Deno.test("an emptied sequence goes through later steps", async () => {
  const names = [
    "sort_along_seq",
    "shuffle_along_seq",
    "cumprod_along_seq",
    "cumsum_along_batch",
    "sum_along_seq",
  ];
  const transforms = [step("slice_along_seq", { stop: 0 }), ...names.map((name) => step(name))];
  assert.deepEqual(numbers((await rowsOf({ ...BASE, transforms })).data), [0, 0, 0, 0, 0, 0]);
});

Deno.test("a refusal names the step and its key", () => {
  const refuses = (message: RegExp, ...transforms: object[]) =>
    assert.throws(() => compiledOf({ ...PAIR, transforms }), message);
  refuses(/transforms\[0\].index: 5 is out of range/, step("select_along_seq", { index: 5 }));
  refuses(/transforms\[0\].index: has 1 lists/, step("index_select_along_seq", { index: [[0]] }));
  refuses(
    /transforms\[0\].permutation: has 2 entries/,
    step("permute_along_batch", { permutation: [1, 0] }),
  );
  refuses(
    /split_size_or_sections: must add up/,
    step("split_along_seq", { split_size_or_sections: [1] }),
  );
  refuses(
    /transforms\[1\]: would replace the field "a_indices"/,
    step("sort_along_seq"),
    step("sort_along_seq"),
  );
  refuses(
    /transforms\[2\]: the field "a" has no sequence axis/,
    ...Array(3).fill(step("sum_along_seq")),
  );
  refuses(
    /transforms\[1\]: cannot join fields whose rows have the shapes a \(2, 1\), b \(5, 1\)/,
    step("slice_along_seq", { stop: 2, keys: ["a"] }),
    step("cat_along_batch"),
  );
  refuses(/length 0 has no maximum/, step("slice_along_seq", { stop: 0 }), step("amax_along_seq"));
  refuses(
    /fields of 2 and 5 steps/,
    step("slice_along_seq", { stop: 2, keys: ["a"] }),
    step("shuffle_along_seq"),
  );
});
