import assert from "node:assert/strict";
import {
  ComparableRecord,
  type Comparator,
  EmptyRecordError,
  getMaxSize,
  MaxScalarComparator,
  MaxScalarRecord,
  MetricRecord,
  MinScalarRecord,
  NotAComparableRecordError,
  setMaxSize,
} from "../../lib/records/mod.ts";

const ELEMENTS = [[null, 64], [null, 42]] as const;

Deno.test("a comparable record gives its recent, last and best values", () => {
  const added = (record: ComparableRecord) => (record.addValue(64), record.addValue(42), record);
  const cases = [
    [added(new ComparableRecord("value", new MaxScalarComparator())), 64],
    [added(new MaxScalarRecord("value")), 64],
    [added(new MinScalarRecord("value")), 42],
    [MaxScalarRecord.fromElements("value", ELEMENTS), 64],
    [MinScalarRecord.fromElements("value", ELEMENTS), 42],
    [new MaxScalarRecord("value", { elements: ELEMENTS.values() }), 64],
  ] as const;
  for (const [record, best] of cases) {
    assert.deepEqual(record.getMostRecent(), ELEMENTS);
    assert.deepEqual([record.getLastValue(), record.getBestValue(), record.length], [42, best, 2]);
    assert.equal(record.hasImproved(), best === 42);
  }
});

Deno.test("a tie is better, and NaN is not", () => {
  const [max, min] = [new MaxScalarRecord("accuracy"), new MinScalarRecord("loss")];
  const pairs = [[0, 1], [1, 0], [1, 1], [1, NaN]];
  assert.deepEqual(pairs.map(([a, b]) => max.isBetter(a, b)), [true, false, true, false]);
  assert.deepEqual(pairs.map(([a, b]) => min.isBetter(a, b)), [false, true, true, false]);
});

Deno.test("only the latest values are stored, but the best is never lost", () => {
  for (const maxSize of [1, 3, 10]) {
    const record = new MinScalarRecord("loss", { maxSize });
    const all: number[][] = [];
    for (let step = 0; step < 25; step++) {
      record.addValue(step + 0.5, step);
      all.push([step, step + 0.5]);
      assert.deepEqual(record.getMostRecent(), all.slice(-maxSize));
      assert.deepEqual([record.getLastValue(), record.getBestValue()], [step + 0.5, 0.5]);
    }
  }
});

Deno.test("the default size holds for records made after it is set", () => {
  const before = new MetricRecord("before");
  assert.equal(getMaxSize(), 10);
  try {
    setMaxSize(20);
    const after = [new MetricRecord("a"), new MinScalarRecord("b")];
    assert.deepEqual([before, ...after].map((record) => record.maxSize), [10, 20, 20]);
    assert.equal(new MetricRecord("my_metric", { maxSize: 50 }).maxSize, 50);
  } finally {
    setMaxSize(10);
  }
  for (const maxSize of [0, -1, 1.5, Infinity]) {
    assert.throws(() => setMaxSize(maxSize), /maxSize/);
    assert.throws(() => new MetricRecord("a", { maxSize }), /maxSize/);
  }
});

Deno.test("a given best value is kept, zero too", () => {
  const record = new MinScalarRecord("loss", { elements: ELEMENTS, bestValue: 0 });
  assert.deepEqual([record.getBestValue(), record.hasImproved()], [0, false]);
  assert.ok(new MaxScalarRecord("a", { elements: ELEMENTS, improved: true }).hasImproved());
});

Deno.test("empty and plain records say what they cannot give", () => {
  const empty = new MinScalarRecord("loss");
  const plain = new MetricRecord("a", { elements: ELEMENTS });
  assert.deepEqual([empty.isEmpty(), empty.isComparable()], [true, true]);
  assert.deepEqual([plain.isEmpty(), plain.isComparable()], [false, false]);
  assert.throws(() => empty.getLastValue(), EmptyRecordError);
  assert.throws(() => empty.getBestValue(), EmptyRecordError);
  assert.throws(() => empty.hasImproved(), EmptyRecordError);
  assert.throws(() => plain.getBestValue(), NotAComparableRecordError);
  assert.throws(() => plain.hasImproved(), NotAComparableRecordError);
});

Deno.test("a loop checkpoints on improvement and stops when its patience runs out", () => {
  const loss = new MinScalarRecord("val_loss");
  const checkpoints = [];
  let stale = 0;
  let stoppedAt;
  for (const [epoch, value] of [1.5, 1.3, 1.4, 1.2, 1.3, 1.3, 1.25, 1.4, 1.5, 0.1].entries()) {
    loss.addValue(value, epoch);
    if (loss.hasImproved()) checkpoints.push(epoch);
    stale = loss.hasImproved() ? 0 : stale + 1;
    if (stale < 5) continue;
    stoppedAt = epoch;
    break;
  }
  assert.deepEqual([checkpoints, stoppedAt, loss.getBestValue()], [[0, 1, 3], 8, 1.2]);
});

Deno.test("a custom comparator ranks values of any type", () => {
  const f1 = ([p, r]: number[]) => p + r > 0 ? 2 * p * r / (p + r) : 0;
  class F1Comparator implements Comparator<number[]> {
    getInitialBestValue = () => [0, 0];
    isBetter = (old: number[], value: number[]) => f1(value) > f1(old);
  }
  const elements = [[0, [0.9, 0.1]], [1, [0.6, 0.6]], [2, [1, 0.3]]] as [number, number[]][];
  const make = (comparator: Comparator<number[]>) =>
    new ComparableRecord("f1_components", comparator, { elements });
  const record = make(new F1Comparator());
  assert.deepEqual([record.getBestValue(), record.hasImproved()], [[0.6, 0.6], false]);
  assert.ok(record.equal(make(new F1Comparator())));
  assert.ok(!record.equal(make({ ...new F1Comparator() })));
  assert.ok(make({ ...new F1Comparator(), equal: () => true }).equal(record));
});

Deno.test("records are equal by kind, name, size and values, and so are their clones", () => {
  const elements = [[0, 1.5], [1, 1.3]] as const;
  const makers = [
    () => MinScalarRecord.fromElements("loss", elements),
    () => MaxScalarRecord.fromElements("loss", elements),
    () => MinScalarRecord.fromElements("other", elements),
    () => MinScalarRecord.fromElements("loss", elements.slice(1)),
    () => new MinScalarRecord("loss", { elements, maxSize: 5 }),
    () => new MinScalarRecord("loss", { elements, bestValue: 1 }),
    () => new ComparableRecord("any", new MaxScalarComparator(), { elements }),
    () => new MetricRecord<number>("loss", { elements }),
  ];
  for (const make of makers) {
    for (const other of makers) assert.equal(make().equal(other()), make === other);
    const record = make();
    const clone = record.clone();
    assert.ok(clone.equal(record) && clone.constructor === record.constructor);
    clone.addValue(0);
    assert.equal(record.getLastValue(), 1.3);
  }
});
