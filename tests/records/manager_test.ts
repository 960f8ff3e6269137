import assert from "node:assert/strict";
import {
  ComparableRecord,
  MaxScalarComparator,
  MaxScalarRecord,
  MetricRecord,
  MinScalarComparator,
  MinScalarRecord,
  RecordManager,
} from "../../lib/records/mod.ts";

const throughJson = <T>(state: T): T => JSON.parse(JSON.stringify(state));

function trained() {
  const manager = new RecordManager([new MinScalarRecord("val/loss", { maxSize: 2 })]);
  manager.addRecord(new MaxScalarRecord("val/accuracy"));
  manager.addRecord(new MaxScalarRecord("unused"));
  for (const [epoch, loss] of [0.25, 0.75, 0.5].entries()) {
    manager.getRecord("val/loss").addValue(loss, epoch);
    manager.getRecord("val/accuracy").addValue(1 - loss, epoch);
    manager.getRecord("rate").addValue(epoch);
  }
  return manager;
}

Deno.test("a manager gives the last and best values of the records that have them", () => {
  const manager = trained();
  assert.deepEqual(manager.getBestValues(), { "val/loss": 0.25, "val/accuracy": 0.75 });
  assert.deepEqual({
    ...manager.getLastValues({ prefix: "current/" }),
    ...manager.getBestValues({ prefix: "best/", suffix: "!" }),
  }, {
    "current/val/loss": 0.5,
    "current/val/accuracy": 0.5,
    "current/rate": 2,
    "best/val/loss!": 0.25,
    "best/val/accuracy!": 0.75,
  });
});

Deno.test("a key is replaced only on request", () => {
  const manager = new RecordManager();
  const record = new MinScalarRecord("loss");
  assert.equal(String(manager), "RecordManager()");
  manager.addRecord(new MetricRecord("loss"));
  assert.throws(() => manager.addRecord(record), /already a record "loss"/);
  manager.addRecord(record, { existOk: true });
  assert.equal(
    String(manager),
    "RecordManager(\n  (loss): MinScalarRecord(name=loss, maxSize=10, length=0)\n)",
  );
  manager.addRecord(record, { key: "alias" });
  manager.getRecords().clear();
  assert.deepEqual([manager.size, manager.hasRecord("alias"), manager.hasRecord("x")], [
    2,
    true,
    false,
  ]);
  assert.equal(manager.getRecord("loss"), record);
});

Deno.test("a new manager restored from JSON goes on as the old one would", () => {
  const [old, restored] = [trained(), new RecordManager()];
  old.getRecord("__proto__").addValue(1);
  restored.loadStateDict(throughJson(old.stateDict()));
  assert.equal(restored.size, 5);
  for (const [key, record] of old.getRecords()) {
    const twin = restored.getRecord(key);
    assert.ok(twin.equal(record) && twin.constructor === record.constructor);
    for (const each of [record, twin]) each.addValue(-1);
    assert.ok(twin.equal(record));
  }
});

Deno.test("state keeps what JSON alone would lose", () => {
  const values = [NaN, Infinity, -Infinity, -0, 2n ** 63n - 1n, [NaN, { a: 1n }], "NaN", null];
  const record = new MetricRecord<unknown>("odd");
  const restored = new MetricRecord<unknown>("odd");
  for (const value of values) record.addValue(value);
  restored.loadStateDict(throughJson(record.stateDict()));
  assert.deepEqual(restored.getMostRecent().map(([, value]) => value), values);

  const [wide, twin] = [new MaxScalarRecord<bigint>("id"), new MaxScalarRecord<bigint>("id")];
  wide.update([[0, 2n ** 60n + 1n], [1, 2n ** 60n]]);
  twin.loadStateDict(throughJson(wide.stateDict()));
  assert.equal(twin.getBestValue(), 2n ** 60n + 1n);
});

Deno.test("a record that is already there is loaded in place, and keeps its size", () => {
  const record = new MinScalarRecord("val/loss", { maxSize: 1, elements: [[9, 0]] });
  new RecordManager([record]).loadStateDict(trained().stateDict());
  assert.deepEqual([record.getMostRecent(), record.getBestValue()], [[[2, 0.5]], 0.25]);
});

Deno.test("a record with a custom comparator must be added before its state is loaded", () => {
  const longest = () =>
    new ComparableRecord<string>("word", {
      getInitialBestValue: () => "",
      isBetter: (old, value) => value.length > old.length,
    });
  const old = new RecordManager([longest()]);
  const restored = new RecordManager([longest()]);
  old.getRecord("word").update([[0, "three"], [1, "two"]]);
  assert.throws(() => new RecordManager().loadStateDict(old.stateDict()), /its comparator/);
  restored.loadStateDict(throughJson(old.stateDict()));
  assert.deepEqual(restored.getBestValues(), { word: "three" });
});

Deno.test("a bad state is refused and changes nothing", () => {
  const manager = trained();
  const before = manager.stateDict();
  const good = before["val/accuracy"];
  const bad = [null, {}, { ...good, elements: [1] }, { ...good, bestValue: undefined }];
  for (const state of [...bad, before["val/loss"]]) {
    const states = { unused: good, fresh: good, "val/accuracy": state as never };
    assert.throws(() => manager.loadStateDict(states), /InputError: .*state of a/);
    assert.deepEqual(manager.stateDict(), before);
  }
});

Deno.test("a subclass of a built-in comparator is not restored as the built-in one", () => {
  for (const BuiltIn of [MinScalarComparator, MaxScalarComparator]) {
    class Strict extends BuiltIn<number> {
      override isBetter(old: number, value: number) {
        return value !== old && super.isBetter(old, value);
      }
    }
    const states = new RecordManager([new ComparableRecord("loss", new Strict())]).stateDict();
    assert.throws(() => new RecordManager().loadStateDict(states), /its comparator/);
  }
});
