import assert from "node:assert/strict";
import { compiledOf, rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  datagen,
  filled,
  fixed,
  range,
  rows,
  sequence,
  series,
  tensor,
  timeseries,
} from "../configs.ts";

const WEIGHTS = [1, 0, 3, 4];
const weighted = (branch: (value: number) => object) =>
  WEIGHTS.map((weight, i) => ({ generator: branch(i), ...weight === 1 ? {} : { weight } }));

function assertShares(made: number[][]) {
  const shares = range(4).map((i) => made.filter(([x]) => x === i).length / made.length);
  assertClose(shares, WEIGHTS.map((weight) => weight / 8), 0.02);
  assert.equal(shares[1], 0);
}

Deno.test("MultinomialChoice draws a branch once a batch, by weight", async () => {
  const generators = [
    sequence("MultinomialChoice", { sequences: weighted(filled) }),
    tensor("MultinomialChoice", { generators: weighted(fixed) }),
    timeseries("MultinomialChoice", { generators: weighted((i) => series({ data: filled(i) })) }),
  ];
  for (const generator of generators) {
    const made = await rows(generator, 2, { batch_size: 3, size: [3, 2], num_batches: 5000 });
    assertShares(made);
    assert.ok(made.every((row, i) => row.every((x) => x === made[i - i % 3][0])));
  }
});

Deno.test("Chooser draws a branch for each row, however it is spelled", async () => {
  const bare = range(4).map((i) => filled(i));
  for (const params of [{ generators: weighted(filled) }, { sequences: bare, weights: WEIGHTS }]) {
    const made = await rows(datagen("Chooser", params), 2, { batch_size: 5000 });
    assertShares(made);
    assert.ok(made.every(([a, b]) => a === b));
  }
});

Deno.test("only the rows that take a branch are checked against it", async () => {
  const broken = sequence("Fmod", { dividend: ARANGE, divisor: 0n });
  const chooser = (weight: number) =>
    datagen("Chooser", { generators: [ARANGE, broken], weights: [1, weight] });
  assert.deepEqual(await rows(chooser(1e-6), 2), [[0, 1]]);
  await assertRefused(chooser(1), "generators[1].generator.divisor", { batch_size: 50 });
});

Deno.test("a field that the chosen series lacks is missing", async () => {
  const branches = [series({ id: filled(0) }), series({ id: filled(1), extra: filled(5) })];
  const generator = timeseries("MultinomialChoice", {
    generators: branches.map((generator) => ({ generator })),
  });
  const { id, extra } = await rowsOf({ generator, seq_len: 1, num_batches: 20 });
  assert.deepEqual([...extra.mask!], [...id.data].map((x) => 1 - Number(x)));
});

Deno.test("bad choices are named", async () => {
  const choice = (...sequences: object[]) => sequence("MultinomialChoice", { sequences });
  await assertRefused(choice({ generator: ARANGE, weight: -1 }), "sequences[0].weight");
  await assertRefused(choice({ generator: ARANGE, weight: 0 }), "sequences");
  await assertRefused(choice({ weight: 1 }), "sequences[0].generator");
  const wide = filled(1, { feature_size: 2 });
  await assertRefused(choice({ generator: ARANGE }, { generator: wide }), "sequences");
  await assertRefused(datagen("Chooser"), "generators");
  await assertRefused(datagen("Chooser", { generators: [ARANGE], weights: [1, 2] }), "weights");
  await assertRefused(datagen("Chooser", { generators: [ARANGE], sequences: [wide] }), "sequences");
});

Deno.test("a tile that skips branches gives the rows of one that makes them all", async () => {
  const walk = sequence("Cumsum", { generator: sequence("RandNormal") });
  const choice = (...branches: object[]) =>
    sequence("MultinomialChoice", { sequences: branches.map((generator) => ({ generator })) });
  const generator = choice(
    sequence("RandUniform", { low: 1, high: 2 }),
    filled(3),
    choice(walk, sequence("Poisson", { rate: sequence("RandUniform") })),
    sequence("Sort", { generator: sequence("RandNormal") }),
    datagen("MissingValues", { generator: walk, probability: 0.5 }),
  );
  // A row's draws are its own whatever the batch, so rows that chose alike must be equal.
  const keys = { seq_len: 1001, generator };
  const mixed = (await rowsOf({ ...keys, batch_size: 1, num_batches: 2048 })).data;
  const skipped = (await rowsOf({ ...keys, batch_size: 128, num_batches: 16 })).data;
  const row = ({ data, mask }: typeof mixed, i: number) =>
    [data, mask!].map((x) => x.subarray(i * 1001, (i + 1) * 1001).join()).join();
  for (const batch of range(16)) {
    const alike = range(128).map((i) => 128 * batch + i)
      .some((i) => row(mixed, i) === row(skipped, i));
    assert.ok(alike, `batch ${batch}`);
  }
});

Deno.test("a branch may be a very long sum", async () => {
  const sum = sequence("Add", { sequences: range(1500).map(() => sequence("RandUniform")) });
  const sequences = [{ generator: sum }, { generator: filled(750) }];
  const [row] = await rows(sequence("MultinomialChoice", { sequences }), 64, { batch_size: 2048 });
  assertClose(row, row.map(() => 750), 0.1);
});

Deno.test("a branch's other keys are ignored with a warning, as startorch runs them", async () => {
  const sequences = [{ name: "flat", wieght: 2, generator: filled(7) }];
  const generator = sequence("MultinomialChoice", { sequences });
  assert.deepEqual((await rows(generator, 2))[0], [7, 7]);
  const { warnings } = compiledOf({ generator, seq_len: 2n });
  assert.deepEqual(warnings.map(({ key }) => key?.at(-1)), ["name", "wieght"]);
  assert.match(warnings[1].hint!, /did you mean weight/);
});

Deno.test("branches that are skipped in groups are chosen as those that are all made", async () => {
  const generators = Array.from(
    { length: 23 },
    (_, i) => ({ _target_: "startorch.sequence.Full", value: i + 1 }),
  );
  const generator = { _target_: "datagen.Chooser", generators };
  // Long rows are so few to a tile that it skips branches.
  const [short, long] = await Array.fromAsync([1, 8192], async (seq_len) => {
    const { data } = await rowsOf({ generator, seq_len, batch_size: 160 });
    return Array.from({ length: 160 }, (_, row) => data.data[row * seq_len]);
  });
  assert.equal(new Set(short).size, 23);
  assert.deepEqual(long, short);
});
