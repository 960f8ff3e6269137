import assert from "node:assert/strict";
import * as datagen from "../mod.ts";

const words = (text: string) => text.trim().split(/\s+/);
const withEndings = (names: string, ...endings: string[]) =>
  words(names).flatMap((name) => endings.map((ending) => name + ending));

function assertExports(module: object, names: string[]) {
  assert.deepEqual(Object.keys(module).sort(), names.sort());
}

// A released name stays for ever, so these lists only grow, and only on purpose.
Deno.test("the library exports these names and no others", () => {
  assertExports(
    datagen,
    words(`
      InputError RunError
      fromNested toNested registerSummary summary withSummaryOptions
      compose composeSweep ConfigStore defaultResolvers initialize inject ResolverRegistry
      createRegistry defaultRegistry generate instantiate run
      isGeneratorConfig isPeriodicSequenceGeneratorConfig isPeriodicTimeSeriesGeneratorConfig
      setupGenerator setupPeriodicSequenceGenerator setupPeriodicTimeSeriesGenerator
      ba BatchedArray batchtensor computation
      ConditionalEventHandler EventHandler EventManager PeriodicCondition
      ComparableRecord EmptyRecordError getMaxSize MaxScalarComparator MaxScalarRecord MetricRecord
      MinScalarComparator MinScalarRecord NotAComparableRecordError RecordManager setMaxSize
      chooser constant countTester factory repeater sequencer takeWhile timeoutTester
      sawtoothWave sineWave squareWave triangleWave wave
    `),
  );
});

Deno.test("its namespaces export these names and no others", () => {
  assertExports(datagen.inject, words("get init override use"));
  assertExports(
    datagen.computation,
    words(`
      ArrayComputationModel AutoComputationModel MaskedArrayComputationModel
      argmax argmin argsort concatenate max mean median min sort
    `),
  );
  const onBothAxes = `
    amax amin argmax argmin argsort cat chunk cumprod cumsum indexSelect max mean median min permute
    prod select shuffle slice sort split sum`;
  assertExports(datagen.batchtensor, [
    ...withEndings(onBothAxes, "AlongBatch", "AlongSeq"),
    "repeatAlongSeq",
  ]);
  const totals = "argmax argmin cumprod cumsum max mean median min prod sum";
  assertExports(datagen.ba, [
    ...withEndings(totals, "", "AlongBatch").flatMap((name) => [name, `nan${name}`]),
    ...withEndings("argsort concatenate diff", "", "AlongBatch"),
    ...withEndings("empty full ones zeros", "", "Like"),
    ...words("array checkDataAndAxis checkSameBatchAxis getBatchAxes sortAlongBatch"),
  ]);
});
