/** `run --rate` writes the lines of the plain run, in order of time. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { feed } from "../../cli/run/feed.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { configIn } from "../run/support.ts";
import { datagen, inFolder, start } from "./support.ts";

const SHOPS = `
_target_: datagen.Formula
batch_size: 3
seq_len: 6
start: "2024-03-31T00:00[Europe/Paris]"
freq: h
fields:
  sold: poisson(5)
  before: lag(sold, 1)
columns: { series: { name: shop, labels: [a, b, c] } }
transforms:
  - { _target_: datagen.transformer.Lengths, length: 6 - series, align: end }
`;

const linesOf = (text: string) => text.trimEnd().split("\n");

Deno.test("a feed has the run's lines, every series at each step", () =>
  inFolder(async (folder) => {
    const config = configIn(folder, SHOPS);
    const [plain, fed, arrow] = await Promise.all([
      datagen(folder, "run", config, "output=-", "format=csv"),
      datagen(folder, "run", config, "--rate", "1000"),
      datagen(folder, "run", config, "--rate", "1000", "format=arrow"),
    ]);
    const [header, ...lines] = linesOf(plain.stdout);
    const byStep = lines.toSorted((a, b) => Number(a.split(",")[1]) - Number(b.split(",")[1]));
    assert.equal(lines.length, 15);
    assert.deepEqual([fed.stderr, linesOf(fed.stdout)], ["", [header, ...byStep]]);
    const cells = tableFromIPC(arrow.bytes).toArray()
      .map(({ shop, step, sold, before }) =>
        [shop, step, sold, before ?? ""].map(Number).join() + shop
      );
    const printed = byStep.map((line) => line.split(","))
      .map(([shop, step, , sold, before]) => [shop, step, sold, before].map(Number).join() + shop);
    assert.deepEqual(cells, printed);
  }));

Deno.test("series that start at different times are merged by time", () =>
  inFolder(async (folder) => {
    const lines = ["a,2024-01-03,1.5", "a,2024-01-04,2.5", "b,2024-01-01,3.5", "b,2024-01-03,4.5"];
    Deno.writeTextFileSync(join(folder, "own.csv"), ["id,day,y", ...lines, ""].join("\n"));
    const config = configIn(folder, "generator: { _target_: datagen.LoadSeries, path: own.csv }");
    const { stdout } = await datagen(folder, "run", config, "--rate", "1000");
    assert.deepEqual(linesOf(stdout), ["id,day,y", lines[2], lines[0], lines[3], lines[1]]);
  }));

Deno.test("a step is flushed before the next is due, and a signal ends the wait", () =>
  inFolder(async (folder) => {
    const config = configIn(folder, "generator: t + series\nbatch_size: 2\nseq_len: 9");
    const child = start(folder, ["run", config, "--rate", "0.0001", "format=jsonl"]);
    const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    const { value } = await reader.read();
    child.kill("SIGTERM");
    assert.deepEqual(linesOf(value!).map((line) => JSON.parse(line).step), [0, 0]);
    assert.deepEqual([(await reader.read()).done, (await child.status).code], [true, 143]);
    await Promise.all([child.stdin.close(), child.stderr.cancel()]);
  }));

Deno.test("rows without a time axis are fed endlessly, until the pipe closes", () =>
  inFolder(async (folder) => {
    const config = configIn(folder, "generator: { _target_: tensor.RandUniform }\nsize: [4]");
    const script = '"$@" --rate 1e6 num_batches=null | head -70000 | tail -1';
    const child = start(folder, ["run", config], ["sh", "-c", script, "-"]);
    await child.stdin.close();
    assert.match(new TextDecoder().decode((await child.output()).stdout), /^69998,0\./);
  }));

Deno.test("a feed that will hold much memory says so before it starts", () =>
  inFolder(async (folder) => {
    const config = configIn(folder, "generator: normal(0, 1)\nbatch_size: 70000\nseq_len: 1000");
    const child = start(folder, ["run", config, "--rate", "1"]);
    const reader = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
    const { value } = await reader.read();
    child.kill("SIGTERM");
    await Promise.all([child.status, child.stdin.close(), child.stdout.cancel(), reader.cancel()]);
    assert.match(value!, /warning: .*holds 280 MB in memory\n.*seq_len/);
  }));

Deno.test("what cannot be fed is refused with the fix", async () => {
  const refused = (rate: string, overrides: string[], message: RegExp) =>
    assert.rejects(
      feed(jobsOf({ file: "c.yaml", text: SHOPS, overrides, configDir: null }), { rate }),
      message,
    );
  await refused("0", [], /--rate: expected steps a second/);
  await refused("fast", [], /got "fast"/);
  await refused("1", ["output=x.csv"], /output: must be a pipe[^]*output=-/);
  await refused("1", ["format=parquet"], /format: parquet cannot be fed[^]*csv, jsonl, arrow/);
  await refused("1", ["layout=series"], /layout=long/);
  await refused("1", ["num_batches=null"], /num_batches: [^]*seq_len sets the steps/);
  await refused("1", ["num_batches=10000000000"], /the feed needs about [^]*without --rate/);
  await refused("1", ["launcher.shards=2"], /launcher: cannot go with --rate/);
});
