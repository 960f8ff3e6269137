import assert from "node:assert/strict";
import { join } from "node:path";
import { datagen, inFolder } from "./support.ts";

const HEADER = "the store,day,t,_x,${oc.env:HOME},a b: #c,sin,series";

function table() {
  const lines = Array.from({ length: 24 }, (_, i) => {
    const values = [1, 2, 3, 4, 5, 6].map((k) =>
      i === k ? "" : (k + Math.sin(i * i * k)).toFixed(2)
    );
    return [i < 12 ? "north" : "south", `${i % 12 + 1}/01/2024`, ...values].join();
  });
  return [HEADER, ...lines, ""].join("\n");
}

Deno.test("fit's config runs, and gives the file's columns under their own names", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "in.csv"), table());
    const flags = ["--id", "the store", "--date-order", "dmy"];
    const fit = await datagen(folder, "fit", "in.csv", ...flags, "-o", "like.yaml");
    assert.equal(fit.code, 0, fit.stderr);
    assert.match(fit.stdout, /real +synthetic\n[^]*autocorrelation at 1/);
    const config = Deno.readTextFileSync(join(folder, "like.yaml"));
    assert.doesNotMatch(config, /north|south/);
    const piped = await datagen(folder, "fit", "in.csv", ...flags, "--values", "sin");
    assert.match(piped.stdout, /^# Written by[^]*timestamp: day\n$/);
    assert.match(piped.stderr, /columns that are left out: "t"/);
    const run = await datagen(folder, "run", "like.yaml", "output=-", "format=csv");
    const lines = run.stdout.trim().split("\n");
    assert.deepEqual([lines[0], lines.length], [HEADER, 25], run.stderr);
    assert.match(lines[24], /^series_1,2024-01-12/);
  }));

Deno.test("fit keeps its input, and its errors name flags", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "in.csv"), table());
    Deno.symlinkSync("in.csv", join(folder, "link.yaml"));
    const over = await datagen(folder, "fit", "in.csv", "-o", "link.yaml");
    assert.deepEqual([over.code, Deno.readTextFileSync(join(folder, "in.csv"))], [2, table()]);
    assert.match(over.stderr, /--output: writing link.yaml would change the input/);
    const wrong = await datagen(folder, "fit", "in.csv", "--date-order", "dmy", "--values", "sim");
    assert.match(wrong.stderr, /--values: the file has no column "sim"/);
  }));
