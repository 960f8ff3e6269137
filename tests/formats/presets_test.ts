import assert from "node:assert/strict";
import { join } from "node:path";
import { datagen, inFolder } from "../cli/support.ts";

const CONFIG = `generator:
  _target_: timeseries.SequenceTimeSeries
  generators: { y: { _target_: Arange }, price: { _target_: Arange } }
seq_len: 1
start: "2020-05-06"
columns: { series: { format: "shop_{}" } }
`;

Deno.test("a preset keeps the config's start, names and y, and is blamed by its name", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "c.yaml"), CONFIG);
    const run = (preset: string) =>
      datagen(folder, "run", "c.yaml", `+preset=${preset}`, "output=-", "format=csv");
    const { stdout } = await run("nixtla");
    assert.equal(stdout, "unique_id,ds,y,price\nshop_0,2020-05-06T00:00:00,0,0\n");
    const undated = [
      "+preset=nixtla",
      "start=null",
      "columns.timestamp=day",
      "output=-",
      "format=csv",
    ];
    const renamed = await datagen(folder, "run", "c.yaml", ...undated);
    assert.match(renamed.stdout, /^unique_id,day,y,price\nshop_0,2024-01-01T/);
    const { code, stderr } = await run("gluonts");
    assert.equal(code, 2);
    assert.match(stderr, /preset "gluonts": columns\.data: .*\n.*columns\.y=target/);
  }));
