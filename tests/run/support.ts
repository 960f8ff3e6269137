import { join } from "node:path";
import { openReader } from "../../lib/formats/read/mod.ts";
import { concatRows } from "../../lib/tensor/rows.ts";
import { CONF } from "../cli/support.ts";

export { CONF, filesIn, inFolder } from "../cli/support.ts";

export const SINE = join(CONF, "sine.yaml");

/** Writes a config into `folder`, and gives its path. */
export function configIn(folder: string, text: string, name = "config.yaml") {
  Deno.writeTextFileSync(join(folder, name), text);
  return join(folder, name);
}

/** The fields of a data file. */
export async function read(path: string) {
  const file = await openReader(path);
  try {
    const chunks = await Array.fromAsync(file.chunks());
    return Object.fromEntries(
      file.fields.map(({ name }, i) => [name, concatRows(chunks.map(({ tensors }) => tensors[i]))]),
    );
  } finally {
    file.close();
  }
}
