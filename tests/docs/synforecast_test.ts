/** Runs each counterpart that docs/reference/synforecast.md gives. */
import assert from "node:assert/strict";
import { parse } from "yaml";
import { embeddedConfigs } from "../../cli/embedded.ts";
import { numbers, rowsOf } from "../support.ts";
import { readPage } from "./blocks.ts";

const PAGE = readPage("docs/reference/synforecast.md");
const ROWS = PAGE.split("\n").filter((line) => line.startsWith("|"));

for (const row of ROWS.slice(2)) {
  const [, theirs, ours] = row.split("|").map((cell) => cell.trim());
  Deno.test(`the counterpart of ${theirs} makes finite values that vary`, async () => {
    const given = [...ours.matchAll(/`(.+?)`/g)].map(([, text]) => text);
    assert.ok(given.length > 0);
    for (const text of given) {
      // tests/run/domains_test.ts runs the configs.
      if (embeddedConfigs().has(text)) continue;
      const fields = await rowsOf({ generator: parse(text), batch_size: 2, seq_len: 48 });
      const values = Object.values(fields).flatMap(numbers);
      assert.ok(values.every(Number.isFinite), text);
      assert.ok(new Set(values).size > 3, text);
    }
  });
}
