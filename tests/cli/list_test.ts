import assert from "node:assert/strict";
import { descriptionsOf } from "../../cli/describe.ts";
import { configEntries, formulaEntries, targetEntries } from "../../cli/list/entries.ts";
import { OTHERS } from "../../cli/list/groups.ts";
import { overview, underHeadings } from "../../cli/list/screen.ts";
import { search } from "../../cli/list/search.ts";
import { SYNONYMS } from "../../cli/list/synonyms.ts";
import { createRegistry } from "../../lib/plan/registry.ts";
import { registry } from "../support.ts";
import { CONF, datagen } from "./support.ts";

const ENTRIES = [...targetEntries(registry), ...formulaEntries(), ...configEntries()];
const found = (query: string) => search(query, ENTRIES).map(({ name }) => name);

Deno.test("a pipe gets each target once, a name a line, the common ones first", async () => {
  const { stdout } = await datagen(CONF, "list");
  const names = stdout.trimEnd().split("\n").map((line) => line.split(" ")[0]);
  assert.equal(names[0], "datagen.Formula");
  assert.deepEqual(names.sort(), registry.targets().map(({ name }) => name).sort());
});

Deno.test("every family of the catalogue has a group in cli/list/groups.ts", () => {
  assert.deepEqual(ENTRIES.filter(({ group }) => group === OTHERS.title).map((x) => x.name), []);
});

Deno.test("the overview fits two screens, folds twins and shows plugins", () => {
  const extended = createRegistry().register({ name: "mine.Own", doc: "Mine", create() {} });
  const text = overview(extended, 100);
  const lines = text.split("\n");
  assert.ok(lines.length <= 80, `${lines.length} lines`);
  assert.ok(lines.every(({ length }) => length <= 100));
  assert.match(text, /^Plugins\n {2}mine.Own {2}Mine$/m);
  assert.match(text, / RandInt\s.* sum_along_seq\s/s);
  assert.doesNotMatch(text, /RandTruncNormal|sum_along_batch/);
  assert.match(underHeadings(search("garch", ENTRIES), 80), /^Models.*\n {2}datagen.GARCH .*…$/m);
});

Deno.test("a search puts what a word means among its first results", () => {
  const wanted = {
    "walk": "RandWienerProcess",
    "random walk": "RandWienerProcess",
    "Brownian": "RandWienerProcess",
    "outliers": "datagen.Anomalies",
    "spike": "datagen.Anomalies",
    "season": "DailySeasonality",
    "noise": "RandNormal",
    "csv": "LoadSeries",
    "missing": "MissingValues",
    "arima": "SARIMA",
    "intermittent": "conf/intermittent_demand.yaml",
    "ecg": "conf/ecg.yaml",
    "volatility": "GARCH",
    "KERNELSYNTH": "KernelSynth",
    "Chronos": "KernelSynth",
    "matern": "GaussianProcess",
    "handler": "LogState",
    "rolling": "rolling_mean()",
    "fillna": "fill_missing()",
    "weekday": "weekday",
    "promotions": "conf/sales.yaml",
  };
  for (const [query, name] of Object.entries(wanted)) {
    assert.ok(found(query).slice(0, 5).some((x) => x.endsWith(name)), `${query}: ${found(query)}`);
  }
  assert.deepEqual(found("walk zebra"), []);
});

Deno.test("describe takes every name that list prints", () => {
  for (const { name, doc } of [...formulaEntries(), ...configEntries()]) {
    assert.ok(doc, name);
    assert.ok(descriptionsOf(name, registry)[0].includes(doc.slice(0, 20)), name);
  }
});

Deno.test("every synonym leads to something", () => {
  for (const last of Object.values(SYNONYMS).flatMap((names) => names.split(" "))) {
    assert.ok(ENTRIES.some(({ name }) => `.${name}`.replace("/", ".").endsWith(`.${last}`)), last);
  }
});
