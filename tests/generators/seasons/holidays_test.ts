import assert from "node:assert/strict";
import { readSettings } from "../../../lib/plan/keys/settings.ts";
import { sample } from "../../../lib/plan/sample.ts";
import { numbers, registry } from "../../support.ts";

async function made(params: object, start: string, steps: number, freq = "D") {
  const generator = { _target_: "datagen.Holidays", ...params };
  const config: Record<string, unknown> = { generator, start, freq, seq_len: steps };
  return await sample(readSettings(registry, (key) => config[key]));
}

/** The dates that are 1, as MM-DD. */
async function marked(params: object, start: string, days: number) {
  const { tensors: [values] } = await made(params, start, days);
  const dateOf = (t: number) => new Date(Date.parse(start) + t * 864e5).toISOString().slice(5, 10);
  return numbers(values).flatMap((value, t) => value ? [dateOf(t)] : []).join(" ");
}

Deno.test("public holidays move, are observed, and last several days", async () => {
  const cases: [object, string, number, string][] = [
    [{ country: "US" }, "2021-11-01", 80, "11-11 11-25 12-24 12-25 12-31 01-01 01-17"],
    [{ country: "de" }, "2024-03-01", 92, "03-29 04-01 05-01 05-09 05-20"],
    [{ country: "DE", region: "BY" }, "2024-05-21", 80, "05-30"],
    [{ country: "DE", region: "DE-BY-A" }, "2024-05-21", 80, "05-30 08-08"],
    [{ country: "GB" }, "2022-12-01", 40, "12-25 12-26 12-27 01-01 01-02"],
    [{ country: "RU" }, "2022-01-01", 20, "01-01 01-02 01-03 01-04 01-05 01-06 01-07 01-08"],
    // It begins on the evening before, and that day is not marked.
    [{ country: "TR" }, "2022-07-01", 14, "07-09 07-10 07-11 07-12"],
  ];
  for (const [params, start, days, dates] of cases) {
    assert.equal(await marked(params, start, days), dates);
  }
});

Deno.test("dates add to them, and before and after reach in from outside the series", async () => {
  assert.equal(await marked({ dates: ["02-29", "2023-03-02"] }, "2023-02-27", 400), "03-02 02-29");
  const params = { country: "FR", dates: ["2024-12-20"], before: 2, after: 1 };
  assert.equal(await marked(params, "2024-12-21", 10), "12-21 12-23 12-24 12-25 12-26 12-30");
});

Deno.test("a holiday lasts from one local midnight to the next", async () => {
  const { tensors } = await made({ dates: ["03-31"] }, "2024-03-30T23:00[Europe/Paris]", 25, "h");
  assert.deepEqual(numbers(tensors[0]), [0, ...Array(23).fill(1), 0]);
});

Deno.test("weekly steps and far years are warned of", async () => {
  const warned = async (params: object, start: string, freq: string) =>
    new Set((await made(params, start, 2, freq)).warnings.map(({ key }) => key!.at(-1)));
  assert.deepEqual(await warned({ country: "FR" }, "2024", "W"), new Set(["after"]));
  assert.deepEqual(await warned({ country: "FR", after: 6 }, "2024", "W"), new Set());
  assert.deepEqual(await warned({ country: "FR" }, "2200", "B"), new Set(["country"]));
});

Deno.test("a bad place or date is refused, with what was meant", async () => {
  const cases: [object, RegExp][] = [
    [{}, /country: is required/],
    [{ country: "Germany" }, /country: .*did you mean DE /s],
    [{ country: "Frnace" }, /did you mean FR /],
    [{ country: "UK" }, /did you mean GB /],
    [{ country: false }, /in quotes/],
    [{ country: "CA", region: true }, /in quotes/],
    [{ country: "US", region: "Californa" }, /region: .*did you mean CA /s],
    [{ country: "DE", region: "BY-XYZZY" }, /a part of DE-BY/],
    [{ region: "CA", dates: ["01-01"] }, /region: needs a country/],
    [{ dates: ["2023-02-29"] }, /dates.*expected a date/],
  ];
  for (const [params, message] of cases) await assert.rejects(made(params, "2024", 2), message);
  await assert.rejects(made({ country: "IR" }, "9000", 2), /country: .*cannot be worked out/);
});
