/** Loaded series among generators, run keys, manifests and parts. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { verifyPath } from "../../../lib/launch/check.ts";
import { run } from "../../../lib/launch/jobs.ts";
import { generate } from "../../../lib/plan/api.ts";
import { exportedModel } from "../../../lib/plan/export.ts";
import { readSettings } from "../../../lib/plan/keys/settings.ts";
import { toNested } from "../../../lib/tensor/tensor.ts";
import { CONF, inFolder } from "../../run/support.ts";
import { numbers, registry } from "../../support.ts";
import { cells, day, longTable, saved, table, written } from "./support.ts";

const SALES = longTable([40, 25, 33, 40, 12], (series, step) => 100 * series + step % 5 + 0.5);
const add = (...sequences: unknown[]) => ({ _target_: "startorch.sequence.Add", sequences });
const NOISE = { _target_: "startorch.sequence.RandNormal" };
const body = (text: string) => text.slice(text.indexOf("\n") + 1);

Deno.test("seasonality and formulas read each line's own time", () =>
  inFolder(async (folder) => {
    const days = [0, 1, 5, 6, 3, 4, 12];
    const lines = days.map((i, line) => `${line < 4 ? "a" : "b"},${day(i)},0.5`);
    const loaded = saved(folder, table(`unique_id,ds,y ${lines.join(" ")}`));
    const weekly = {
      _target_: "datagen.WeeklySeasonality",
      profile: [0, 1, 2, 3, 4, 5, 6],
      interpolation: "step",
    };
    for (const other of [weekly, "weekday"]) {
      const { text } = await written(folder, { generator: add(loaded, other) });
      assert.deepEqual(cells(text, "y").map(Number), days.map((i) => i % 7 + 0.5));
      assert.deepEqual(cells(text, "ds"), days.map(day));
    }
    const { text } = await written(folder, { generator: add(loaded, "t") });
    assert.deepEqual(cells(text, "y").map(parseFloat), [0, 1, 5, 6, 0, 1, 9].map((t) => t + 0.5));
  }));

Deno.test("anomalies land on lines that the file has, which keep their ids and times", () =>
  inFolder(async (folder) => {
    const anomalies = [{ kind: "mean", length: 3, offset: 9 }];
    const generator = { _target_: "datagen.Anomalies", generator: saved(folder, SALES), anomalies };
    const { text, warnings } = await written(folder, { generator });
    assert.equal(warnings, "");
    for (const name of ["unique_id", "ds"]) assert.deepEqual(cells(text, name), cells(SALES, name));
    assert.deepEqual(cells(text, "clean"), cells(SALES, "y"));
    const changed = cells(text, "value").map((x, i) => String(x !== cells(SALES, "y")[i]));
    assert.deepEqual(cells(text, "is_anomaly"), changed);
    assert.equal(changed.filter((x) => x === "true").length, 15);

    const wide = saved(folder, table("t,a,b 0,1,2 1,3,5 2,2,4 3,1,1"));
    const named = await written(folder, { generator: { ...generator, generator: wide } });
    assert.match(named.text, /^t,value_a,value_b,clean_a,clean_b,is_anomaly_a,is_anomaly_b\n/);
  }));

Deno.test("files make rows together only if they match", () =>
  inFolder(async (folder) => {
    const lines = table("id,t,y,price a,0,1.5,10 a,1,2.5,20 b,1,3.5,30");
    const [y, price] = ["y", "price"].map((values) => saved(folder, lines, { values }));
    const { text } = await written(folder, { generator: add(y, price) });
    assert.equal(text, table("id,t,y a,0,11.5 a,1,22.5 b,1,33.5"));
    const later = saved(folder, lines.replace("b,1", "b,2"), { values: "y" }, "later.csv");
    await assert.rejects(
      generate(add(y, later)),
      /sequences\[1\].path: .* its series "b" has other times/,
    );
  }));

Deno.test("seq_len, batch_size, num_batches and start have their stated meanings", () =>
  inFolder(async (folder) => {
    const generator = saved(folder, SALES);
    assert.deepEqual((await generate(generator, { batchSize: 2 })).data.shape, [5, 40, 1]);
    assert.deepEqual(
      (await generate(generator, { batchSize: 2, numBatches: 2, seqLen: 50 })).data.shape,
      [4, 50, 1],
    );
    const cut = await written(folder, { generator, seq_len: 30, start: "2000-01-01" });
    assert.equal(cells(cut.text, "y").length, 30 + 25 + 30 + 30 + 12);
    assert.equal(cells(cut.text, "ds")[0], day(0));
    assert.match(cut.warnings, /seq_len: cuts 3 of the 5 series[^]*start: is not used/);
    const bare = await written(folder, {
      generator: saved(folder, table("y 1 2")),
      start: "2030-01-01",
    });
    assert.deepEqual(cells(bare.text, "timestamp"), ["2030-01-01T00:00:00", "2030-01-02T00:00:00"]);
  }));

Deno.test("steps move ids and times, also along the batch and in shards", () =>
  inFolder(async (folder) => {
    const generator = add(saved(folder, SALES), NOISE);
    const shuffle = { _target_: "batchtensor.tensor.shuffle_along_batch" };
    const plain = await written(folder, { generator });
    for (const transforms of [[], [shuffle]]) {
      const config = { generator, transforms, batch_size: 3 };
      const { text } = await written(folder, config);
      assert.deepEqual(text.split("\n").sort(), plain.text.split("\n").sort());
      const shards = await Array.fromAsync(
        [0, 1, 2],
        (i) => written(folder, config, [`shard=${i}/3`]),
      );
      assert.equal(shards.map(({ text }) => body(text)).join(""), body(text));
    }
    const transforms = [{ _target_: "batchtensor.tensor.slice_along_seq", start: -1 }];
    const last = await written(folder, { generator, transforms });
    assert.deepEqual(cells(last.text, "ds"), [39, 25, 34, 42, 15].map(day));
  }));

Deno.test("presets keep the file's ids and times", () =>
  inFolder(async (folder) => {
    Deno.symlinkSync(join(CONF, "preset"), join(folder, "preset"));
    const withPreset = async (name: string, lines: string, output?: string) => {
      const generator = saved(folder, table(lines));
      return (await written(folder, { generator }, [`+preset=${name}`], output)).text;
    };
    const lines = `shop,day,sold a,${day(3)},1.5 a,${day(5)},2.5 b,${day(3)},3.5 b,${day(4)},4.5`;
    assert.equal(
      await withPreset("nixtla", lines),
      table(lines.replace("shop,day,sold", "unique_id,ds,y")),
    );
    assert.equal(
      await withPreset("nixtla", "id,t,v a,5,1.5 a,6,2.5"),
      table("unique_id,ds,y a,5,1.5 a,6,2.5"),
    );
    assert.equal(
      await withPreset("nixtla", `date,price,y ${day(0)},1,2.5`),
      table(`unique_id,ds,price,y 0,${day(0)},1,2.5`),
    );
    const [first] = (await withPreset("gluonts", lines, "out.jsonl")).split("\n");
    assert.deepEqual(JSON.parse(first), {
      item_id: "a",
      start: "2024-01-04T00:00:00",
      target: [1.5, null, 2.5],
    });
  }));

Deno.test("a manifest holds each input's hash and path, and verify tells of a change", () =>
  inFolder(async (folder) => {
    const generator = add(saved(folder, SALES), saved(folder, SALES, {}, "twin.csv"), NOISE);
    const { path, text } = await written(folder, { generator }, [], "a/made/out.csv");
    await written(folder, { generator, format: "csv", launcher: { shards: 2 } }, [], "parts");
    const manifest = Deno.readTextFileSync(`${path}.manifest.json`);
    const sha256 = createHash("sha256").update(SALES).digest("hex");
    assert.deepEqual(
      JSON.parse(manifest).inputs,
      ["../../in.csv", "../../twin.csv"].map((path) => ({ path, sha256 })),
    );
    assert.ok(!manifest.includes(folder));
    const faults = async () => {
      const verdicts = await Array.fromAsync(
        [path, join(folder, "parts")],
        (x) => Array.fromAsync(verifyPath(x)),
      );
      return verdicts.flat().flatMap(({ fault }) => fault ?? []);
    };
    assert.deepEqual(await faults(), []);
    Deno.removeSync(path);
    await run(`${path}.manifest.json`);
    assert.equal(Deno.readTextFileSync(path), text);
    saved(folder, SALES.replace("0.5", "0.6"), {}, "twin.csv");
    assert.deepEqual(await faults(), [
      "its input ../../twin.csv has changed since it was made",
      "its input has changed since it was made",
    ]);
  }));

Deno.test("a run does not write over its input, and is not exported", () =>
  inFolder(async (folder) => {
    const generator = add(saved(folder, SALES), NOISE);
    await assert.rejects(written(folder, { generator }, [], "in.csv"), /would change the input/);
    assert.equal(Deno.readTextFileSync(join(folder, "in.csv")), SALES);
    const settings = readSettings(registry, (key) => key === "generator" ? generator : undefined);
    assert.throws(() => exportedModel(settings), /reads a file, so it has no graph to export/);
    assert.match(
      (await written(folder, { generator }, [], "out.npy")).warnings,
      /no place for .*"unique_id", "ds"/,
    );
  }));

Deno.test("Bootstrap makes any number of series, with new ids and their sources' times", () =>
  inFolder(async (folder) => {
    const random = (series: number, step: number) =>
      1000 * series + 50 * (step % 7) + (step * step * 31 + series) % 11;
    const lines = longTable([60, 45], random).replace(/^s0,2024-01-09.*\n/m, "").replaceAll(
      "s1,",
      "s0_b1,",
    );
    const generator = { _target_: "datagen.Bootstrap", generator: saved(folder, lines) };
    const { text } = await written(folder, { generator, batch_size: 2, num_batches: 2 });
    assert.deepEqual([...new Set(cells(text, "unique_id"))], [
      "s0_bb1",
      "s0_b1_bb1",
      "s0_bb2",
      "s0_b1_bb2",
    ]);
    assert.deepEqual(cells(text, "ds"), [...cells(lines, "ds"), ...cells(lines, "ds")]);
    const source = cells(lines, "y").map(Number);
    const errors = cells(text, "y").map((x, i) =>
      Math.abs(Number(BigInt(x)) - source[i % source.length])
    );
    assert.ok(Math.max(...errors) < 20 && errors.filter(Boolean).length > 140, `${errors}`);
    assert.ok(text.startsWith((await written(folder, { generator, batch_size: 1 })).text));
    assert.ok(text.startsWith((await written(folder, { generator })).text));
  }));

Deno.test("Mixup takes scaled windows from anywhere in the series that are long enough", () =>
  inFolder(async (folder) => {
    const loaded = saved(folder, longTable([8, 3, 6], (series, step) => 100 * series + step + 1));
    const generator = { _target_: "datagen.Mixup", generator: loaded, k: 1 };
    const config = { generator, seq_len: 5, batch_size: 100 };
    const { text, warnings } = await written(folder, config);
    assert.match(warnings, /1 of its 3 series have fewer than 5 steps/);
    const values = cells(text, "data").map(Number);
    const firsts = values.flatMap((x, i) => i % 5 ? [] : Math.round(x / (values[i + 1] - x)));
    assert.deepEqual([...new Set(firsts)].sort((a, b) => a - b), [1, 2, 3, 4, 201, 202]);
    assert.ok(values.every((x, i) => i % 5 !== 2 || Math.abs(x - 1) < 1e-6));
    assert.ok(text.endsWith(body((await written(folder, config, ["shard=2/3"])).text)));
    await assert.rejects(generate(generator, { seqLen: 9 }), /set seq_len to at most 8/);

    // What is added to a window sees the window's own dates.
    const negated = saved(folder, longTable([20], (_, step) => -(step % 7)));
    const flat = { ...generator, k: 3, generator: add(negated, "weekday + 2") };
    const { data } = await generate(flat, { seqLen: 6, batchSize: 9 });
    assert.ok(numbers(data).every((x) => Math.abs(x - 1) < 1e-6), String(toNested(data)));
  }));
