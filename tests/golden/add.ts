/**
 * `deno task golden`: appends the values and checksums of what has none yet, and leaves all others
 * alone. With `--refresh` it first drops whatever no release has promised.
 */
import { readFileSync } from "node:fs";
import { checksums, CHECKSUMS_FILE, portableRows } from "./checksums.ts";
import { entries, fieldsOf, FILE, wanted } from "./golden.ts";

/** How many of each file's first entries have been released. A release raises both to all. */
const RELEASED = { values: 383, checksums: 383 };

const refreshes = Deno.args.includes("--refresh");
if (refreshes) {
  const released = readFileSync(FILE, "utf8").split("\n").slice(0, RELEASED.values);
  Deno.writeTextFileSync(FILE, `${released.join("\n")}\n`);
}

const known = new Set(entries().map(({ name }) => name));
for (const { name, config } of wanted().filter(({ name }) => !known.has(name))) {
  const fields = JSON.stringify(await fieldsOf(config));
  const line = `{"name":${JSON.stringify(name)},"config":${config},"fields":${fields}}\n`;
  Deno.writeTextFileSync(FILE, line, { append: true });
  console.log(`added ${name}`);
}

const kept = Object.entries(checksums()).slice(0, refreshes ? RELEASED.checksums : undefined);
const sums = Object.fromEntries(kept);
for (const { name, config } of entries()) sums[name] ??= (await portableRows(config)).checksum;
Deno.writeTextFileSync(CHECKSUMS_FILE, `${JSON.stringify(sums, null, 2)}\n`);
