/** Runs each counterpart that docs/synforecast.md gives. */
import assert from "node:assert/strict";
import { parse } from "yaml";
import { embeddedConfigs } from "../../cli/embedded.ts";
import { FAMILIES } from "../../lib/generators/catalogue.ts";
import { numbers, rowsOf } from "../support.ts";
import { readPage } from "./blocks.ts";

const ROWS = readPage("docs/synforecast.md").split("\n").filter((line) => line.startsWith("|"));

for (const row of ROWS.slice(2)) {
  const [, theirs, ours] = row.split("|").map((cell) => cell.trim());
  const ignore = ours.includes("Prior") && !("priors" in FAMILIES);
  Deno.test(`the counterpart of ${theirs} makes finite values that vary`, { ignore }, async () => {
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
