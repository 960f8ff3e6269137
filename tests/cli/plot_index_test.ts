import assert from "node:assert/strict";
import { dateTicks } from "../../cli/plot/dates.ts";
import { sampleConfig } from "../../cli/plot/config.ts";
import { figureOf } from "../../cli/plot/figure.ts";
import { sampleFile } from "../../cli/plot/file.ts";
import type { Figure } from "../../cli/plot/panel.ts";
import { renderSvg } from "../../cli/plot/svg.ts";
import { renderTerminal } from "../../cli/plot/terminal.ts";
import { openReader } from "../../lib/formats/read/mod.ts";
import { fromNested } from "../../lib/tensor/tensor.ts";
import { withFile } from "../formats/read/support.ts";

const SCREEN = { columns: 80, rows: 24, colour: false };
const micros = (time: string) => Date.parse(time) * 1000;
const iso = (time: number) => new Date(time / 1000).toISOString().slice(0, 10);
const outline = ({ panels }: Figure) =>
  panels.map(({ title, series, faint, bands }) =>
    [title, ...[...series, ...faint, ...bands].map(({ label }) => label)].join(" | ")
  );

async function drawn(config: string, field?: string[]) {
  let figure: Figure | undefined;
  await withFile("c.yaml", config, async (path) => {
    figure = figureOf("c", await sampleConfig(path, [], { field }));
  });
  return figure!;
}

function ticks(from: string, to: string, zone = "UTC") {
  const offset = (time: number) =>
    new Temporal.ZonedDateTime(BigInt(time) * 1000n, zone).offsetNanoseconds / 1000;
  return dateTicks([micros(from), micros(to)], 5, offset).map(({ label }) => label).join(", ");
}

Deno.test("ticks fall on round times, from fractions of a second to years", () => {
  const expected = {
    "2023-12-31T23:59:50.500Z": "2023-12-31 23:59:50.0, 23:59:50.1, 23:59:50.2, 23:59:50.3, " +
      "23:59:50.4, 23:59:50.5",
    "2024-01-01T00:00:10Z":
      "2023-12-31 23:59:50, 23:59:55, 2024-01-01 00:00:00, 00:00:05, 00:00:10",
    "2024-01-02T00:00Z": "2024-01-01, 06:00, 12:00, 18:00, 2024-01-02",
    "2024-01-25T00:00Z": "2024-01-01, 2024-01-08, 2024-01-15, 2024-01-22",
    "2024-12-31T00:00Z": "2024-01, 2024-04, 2024-07, 2024-10",
    "2041-01-01T00:00Z": "2025, 2030, 2035, 2040",
  };
  for (const [to, labels] of Object.entries(expected)) {
    assert.equal(ticks("2023-12-31T23:59:50Z", to), labels);
  }
});

Deno.test("ticks follow the wall clock through both changes of daylight saving", () => {
  const paris = (from: string, to: string) => ticks(from, to, "Europe/Paris");
  assert.equal(paris("2024-03-30T23:00Z", "2024-03-31T02:00Z"), "2024-03-31, 01:00, 03:00, 04:00");
  assert.equal(
    paris("2024-10-26T23:00Z", "2024-10-27T02:00Z"),
    "2024-10-27 01:00, 02:00, 02:00, 03:00",
  );
});

Deno.test("each field and row is drawn at its own times, without its absent steps", async () => {
  const figure = await drawn(`
generator: { _target_: sequence.Arange }
batch_size: 2
seq_len: 6
start: "2024-01-01"
transforms:
  - { _target_: batchtensor.tensor.split_along_seq, split_size_or_sections: 3 }
  - { _target_: Lengths, length: { _target_: sequence.Full, value: 2 }, align: end }`);
  const lines = figure.panels.map(({ series: [{ x, y }] }) => [...x].map((t, i) => [iso(t), y[i]]));
  assert.deepEqual(lines, [
    [["2024-01-02", 1], ["2024-01-03", 2]],
    [["2024-01-05", 4], ["2024-01-06", 5]],
  ]);
  assert.deepEqual(figure.panels[1].span!.map(iso), ["2024-01-02", "2024-01-06"]);
  assert.match(renderSvg(figure), />2024-01-04</);
  assert.match(renderTerminal(figure, SCREEN), / 2024-01-04 /);
});

Deno.test("rows are named by their format and their static labels, which stay text", async () => {
  const config = `
generator:
  _target_: timeseries.SequenceTimeSeries
  generators: { y: { _target_: sequence.Arange }, region: { _target_: sequence.Full, value: 1 } }
batch_size: 2
seq_len: 5
columns: { series: { format: "s_{:02d}" }, region: { labels: [a, "<b>&\\e"] } }`;
  const figure = await drawn(config);
  assert.deepEqual(outline(figure), ["y | s_00 (<b>&\\u001b) | s_01 (<b>&\\u001b)"]);
  assert.deepEqual(outline(await drawn(config, ["y"])), outline(figure));
  assert.ok(renderSvg(figure).includes(">s_00 (&#60;b&#62;&#38;\\u001b)<"));
  assert.match(outline(await drawn(config, ["region"]))[0], /^region/);
});

Deno.test("anomalies of several features are shaded over the values, with clean behind", async () => {
  const config = (kinds: boolean) => `
generator:
  _target_: datagen.Anomalies
  generator: { _target_: sequence.RandNormal, feature_size: 2 }
  anomalies: [{ kind: platform, length: 2, position: 3, channel: 1 }]
  label_kinds: ${kinds}
seq_len: 8`;
  for (const [kinds, band] of [[false, "is_anomaly"], [true, "platform"]] as const) {
    const figure = await drawn(config(kinds));
    assert.deepEqual(outline(figure), [`value | value[0] | value[1] | clean | clean | ${band}`]);
    assert.deepEqual([...figure.panels[0].bands[0].y], [0, 0, 0, 1, 1, 0, 0, 0]);
  }
});

Deno.test("a row that another would flatten gets its own panel", () => {
  const tensor = fromNested([[1, 2, 1, 2], [0, 900, 0, 500], [2, 1, 3, 1], [NaN, NaN, NaN, NaN]]);
  const fields = [{ name: "y", dtype: tensor.dtype, shape: [4], masked: false }];
  const figure = figureOf("x", { fields, tensors: [tensor], timed: true });
  assert.deepEqual(outline(figure), ["y | row 0 | row 2 | row 3", "y, row 1 | row 1"]);
});

Deno.test("a file's series are drawn under their ids, at their own dates", async () => {
  const lines = ["a,2024-01-01,1", "a,2024-01-02,2", "b,2024-01-02,2", "b,2024-01-03,1"];
  await withFile("t.csv", `unique_id,ds,y\n${lines.join("\n")}\n`, async (path) => {
    const file = await openReader(path, { carry: true });
    const { panels } = figureOf("t", await sampleFile(file, {}).finally(file.close));
    assert.deepEqual(panels[0].series.map(({ label, x }) => [label, ...[...x].map(iso)]), [
      ["a", "2024-01-01", "2024-01-02"],
      ["b", "2024-01-02", "2024-01-03"],
    ]);
  });
});
