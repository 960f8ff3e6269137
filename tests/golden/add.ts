/** `deno task golden`: appends the values of what has none yet, and leaves all others alone. */
import { entries, fieldsOf, FILE, wanted } from "./golden.ts";

const known = new Set(entries().map(({ name }) => name));
for (const { name, config } of wanted().filter(({ name }) => !known.has(name))) {
  const fields = JSON.stringify(await fieldsOf(config));
  const line = `{"name":${JSON.stringify(name)},"config":${config},"fields":${fields}}\n`;
  Deno.writeTextFileSync(FILE, line, { append: true });
  console.log(`added ${name}`);
}
