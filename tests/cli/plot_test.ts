import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { figureOf } from "../../cli/plot/figure.ts";
import { sampleFile } from "../../cli/plot/file.ts";
import { plot } from "../../cli/plot/mod.ts";
import { axesOf, axisOver, strokesOf } from "../../cli/plot/scale.ts";
import { renderSvg } from "../../cli/plot/svg.ts";
import { renderTerminal } from "../../cli/plot/terminal.ts";
import { openReader } from "../../lib/formats/read/mod.ts";
import { fromNested, type Nested } from "../../lib/tensor/tensor.ts";
import { FIXTURES, throughPipe, withFile } from "../formats/read/support.ts";

const SCREEN = { columns: 40, rows: 12, colour: false };

function figure(values: Record<string, Nested>, timed?: boolean) {
  const tensors = Object.values(values).map((nested) => fromNested(nested));
  const fields = Object.keys(values).map((name, i) => (
    { name, dtype: tensors[i].dtype, shape: tensors[i].shape.slice(1), masked: false }
  ));
  return figureOf("x", { fields, tensors, timed });
}

const outline = ({ panels }: ReturnType<typeof figure>) =>
  panels.map(({ title, series, bands }) => [title, ...[...series, ...bands].map((s) => s.label)]);

Deno.test("rows share a panel, unless features or bands would tangle it", () => {
  const y = [[1, 2, 3, 4], [4, 3, 2, 1]];
  const flags = [[0n, 1n, 1n, 0n], [0n, 0n, 0n, 0n]];
  assert.deepEqual(outline(figure({ y })), [["y", "row 0", "row 1"]]);
  assert.deepEqual(outline(figure({ flags })), [["flags", "row 0", "row 1"]]);
  const banded = figure({ y, flags, label: [1n, 2n] }, true);
  assert.deepEqual(outline(banded), [["y, row 0", "y", "flags"], ["y, row 1", "y", "flags"]]);
  assert.deepEqual(banded.notes, ["2 rows", "not drawn: label"]);
  assert.deepEqual(outline(figure({ v: [[[1, 2], [3, 4]]] })), [["v", "v[0]", "v[1]"]]);
  assert.deepEqual(outline(figure({ a: [1, 2, 3], b: [5, 6, 7] })), [["a", "a"], ["b", "b"]]);
});

Deno.test("examples are a scatter, grouped by their label", () => {
  const { panels: [panel] } = figure({ f: [[1, 2], [3, 4], [5, 6]], c: [1n, 0n, 1n] }, false);
  assert.deepEqual(
    panel.series.map(({ label, x, y }) => [label, [...x!], [...y]]),
    [["c = 0", [3], [4]], ["c = 1", [1, 5], [2, 6]]],
  );
  const { panels: [lone] } = figure({ f: [[1], [3]], t: [7, 8] }, false);
  assert.deepEqual([lone.xLabel, lone.title, [...lone.series[0].y]], ["f", "t", [7, 8]]);
});

Deno.test("ticks are round", () => {
  const labels = (low: number, high: number) => axisOver([low, high], 4).ticks.map((t) => t.label);
  assert.deepEqual(labels(-0.98, 0.97), ["-1.0", "-0.5", "0.0", "0.5", "1.0"]);
  assert.deepEqual(labels(0, 199), ["0", "50", "100", "150", "200"]);
  assert.deepEqual(labels(0, 2e-9), ["0", "5e-10", "1e-9", "1.5e-9", "2e-9"]);
});

Deno.test("a line breaks at gaps, and keeps its spikes when it is thinned", () => {
  const strokes = (y: Nested) => {
    const { panels: [panel] } = figure({ y: [y] }, true);
    return strokesOf(panel.series[0], axesOf(panel, 5, 5), 100);
  };
  assert.deepEqual(strokes([1, 2, NaN, 3, null, 4, 5, Infinity]).map((s) => s.length), [2, 1, 2]);
  const [thinned] = strokes(
    Array.from({ length: 50000 }, (_, i) => i === 777 ? 9 : i === 778 ? -9 : 0),
  );
  assert.ok(thinned.length <= 200);
  assert.equal(new Set(thinned.map(([, y]) => y)).size, 3);
});

Deno.test("the terminal chart has axes and bands, fits, and is coloured only on request", () => {
  const chart = figure({ y: [[0, 1, 2, 3, 4]], bad: [[false, false, true, false, false]] }, true);
  assert.deepEqual(renderTerminal(chart, SCREEN).split("\n"), [
    "x (1 row)",
    "",
    "y   ▒ bad",
    "4 ┤                             ⣀⣀⠤⠤⠒⠒⠉",
    "  │                     ⢀⣀⡠⠤⠔⠒⠉⠉",
    "2 ┤              ⢀⣀⡠⠤⠖⠊⠉⠁",
    "  │       ⣀⣀⠤⠔⠒⠊⠉⠁",
    "0 ┤⣀⠤⠤⠒⠒⠉⠉",
    "  │             ▒▒▒▒▒▒▒▒▒▒",
    "  └┬─────────────────┬────────────────┬",
    "   0                 2                4",
    "                   step",
  ]);
  const rows = figure({ y: [[1, 2, 3, 4], [4, 3, 2, 1]] });
  assert.ok(renderTerminal(rows, { ...SCREEN, colour: true }).includes("\x1b[38;5;208m━"));
  assert.match(renderTerminal(rows, SCREEN), /^y, row 0$[^]*^y, row 1$/m);
});

Deno.test("extreme, constant and absent values still make a picture", () => {
  const big = Number.MAX_VALUE;
  for (
    const values of [[big, -big], [big, big], [5, 5], [NaN, NaN], [5e-324, 0], [1e15, 1e15 + 1]]
  ) {
    const chart = figureOf("x", {
      fields: [{ name: "y", dtype: "float64", shape: [2], masked: false }],
      tensors: [fromNested([values], "float64")],
      timed: true,
    });
    assert.doesNotMatch(renderSvg(chart) + renderTerminal(chart, SCREEN), /NaN|Infinity|undefined/);
  }
  assert.throws(() => figure({ y: [] }), /no values to draw/);
});

Deno.test("names stay text", () => {
  const chart = figure({ "<script>&\x1b[2J\0": [[1, 2, 3, 4]] });
  assert.ok(renderSvg(chart).includes(">&#60;script&#62;&#38;\\u001b[2J\\u0000</text>"));
  assert.ok(!renderTerminal(chart, SCREEN).includes("\x1b"));
});

Deno.test("a file gives the rows and fields that are asked for", async () => {
  const shapes = async (name: string, options: { rows?: number; field?: string[] }) => {
    const file = await openReader(join(FIXTURES, name));
    const { tensors } = await sampleFile(file, options).finally(file.close);
    return tensors.map(({ shape }) => shape);
  };
  assert.deepEqual(await shapes("long.parquet", {}), [[3, 3, 2]]);
  assert.deepEqual(await shapes("fortran.npy", { rows: 99 }), [[6, 3, 4]]);
  assert.deepEqual(await shapes("uneven.npz", { field: ["vector"] }), [[3]]);
  await assert.rejects(shapes("uneven.npz", { field: ["vectr"] }), /did you mean vector/);
});

Deno.test("a failed plot leaves the earlier picture, and bad flags are named", async () => {
  await withFile("t.csv", "y\n1\n3\n2\n", async (path) => {
    const output = join(dirname(path), "new", "t.svg");
    await plot(path, [], { output });
    const picture = Deno.readTextFileSync(output);
    assert.match(picture, /^<svg xmlns[^]*<title>t.csv<\/title>[^]*<\/svg>\n$/);
    await assert.rejects(plot(path, [], { output, field: ["z"] }), /no field "z"/);
    assert.equal(Deno.readTextFileSync(output), picture);
    await assert.rejects(plot(path, [], { output: path }), /must end in .svg/);
    await assert.rejects(plot(path, [], { rows: 0 }), /--rows/);
    await assert.rejects(plot(path, ["seed=1"], {}), /takes no override/);
  });
});

Deno.test("a config is drawn with its overrides, from a file or a pipe", async () => {
  const config = "seq_len: 50\ngenerator:\n  _target_: startorch.sequence.RandNormal\n";
  await withFile("noise.yaml", config, async (path) => {
    const output = join(dirname(path), "noise.svg");
    const lines = async (source: string) => {
      await plot(source, ["seq_len=7", "batch_size=5"], { output, rows: 2 });
      return Deno.readTextFileSync(output).match(/<path d="M[\d. ]+"/g)!;
    };
    const drawn = await lines(path);
    assert.deepEqual(drawn.map((line) => line.match(/[\d.]+/g)!.length), [14, 14]);
    assert.deepEqual(await throughPipe(path, lines), drawn);
  });
});
