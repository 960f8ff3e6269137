import assert from "node:assert/strict";
import { timeFormat } from "../../lib/formats/text/times.ts";
import { fromValues, type Tensor } from "../../lib/tensor/tensor.ts";
import { indexed } from "./indexed.ts";
import { type Options, sample, text, words } from "./support.ts";

const DAY = 86_400_000_000n;

async function parsed(data: Tensor, options: Options) {
  const lines = (await text("jsonl", { data }, options)).split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

Deno.test("lines and lists may be longer than the kernel's windows and its block", async () => {
  const data = sample("float64", [2, 25000, 3], true);
  const values = Array.from(data.data as Float64Array, (x, i) => data.mask![i] ? null : x);
  const series = await parsed(data, { layout: "series" });
  assert.deepEqual(series.flatMap((line) => line.data.flat()), values);
  const long = await parsed(data, {});
  assert.deepEqual(long.flatMap((line) => [line.data_0, line.data_1, line.data_2]), values);
  assert.ok(long.every(({ series, step }, i) => series * 25000 + step === i));
});

Deno.test("labels and names of any length are whole, and no table gets another's", async () => {
  const lengths = [0, 1, 7, 8, 47, 48, 49, 4094, 4095, 300_000];
  const codes = Array.from({ length: 30 }, (_, i) => i % lengths.length);
  for (const letter of ["a", "語"]) {
    const labels = lengths.map((length) => letter.repeat(length));
    const name = letter.repeat(20_000);
    const columns: Options["columns"] = [["data", { name, labels }]];
    const lines = await parsed(fromValues(codes, "int8"), { columns });
    assert.deepEqual(lines.map((line) => line[name]), codes.map((code) => labels[code]));
  }
});

Deno.test("more texts than the kernel remembers are each their own", async () => {
  const codes = Array.from(words(40_000), (word) => word % 30_000);
  const columns: Options["columns"] = [["data", { format: "n{}" }]];
  const lines = await parsed(fromValues(codes, "int32"), { columns });
  assert.deepEqual(lines.map(({ data }) => data), codes.map((code) => `n${code}`));
});

Deno.test("the kernel's times are those of the language's calendar", async () => {
  const edges = [-719_528, -719_469, -25_508, 0, 11_016, 11_017, 47_541, 2_932_896];
  const days = [...edges, ...[...words(2000)].map((word) => word % 3_652_424 - 719_527)];
  const times = days.map((day) => BigInt(day) * DAY).flatMap((time, i) => [
    time,
    time + DAY - 1n,
    time + BigInt(i * 43) * 1_000_000n,
  ]);
  const data = fromValues(times.map(() => 0), "int8");
  for (const time of [{}, { zone: "UTC" }, { dateOnly: true }]) {
    const column = { name: "at", role: "carried", meaning: { kind: "time", ...time } } as const;
    const lines = await parsed(data, indexed({}, [column, fromValues(times, "int64")]));
    const format = timeFormat({ zone: time.zone });
    const expected = times.map((each) => format(each).slice(0, time.dateOnly ? 10 : undefined));
    assert.deepEqual(lines.map(({ at }) => at), expected);
  }
});
