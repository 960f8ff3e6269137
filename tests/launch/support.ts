import { join } from "node:path";
import { filesIn } from "../run/support.ts";

export const part = (index: number, count: number, ending = "parquet") =>
  `part-${String(index).padStart(5, "0")}-of-${String(count).padStart(5, "0")}.${ending}`;

/** Every file under `folder`, with its bytes. */
export function contents(folder: string) {
  return filesIn(folder).map((name) => [name, Deno.readFileSync(join(folder, name))]);
}

export function manifestIn(folder: string) {
  return JSON.parse(Deno.readTextFileSync(join(folder, ".manifest.json")));
}

/** Changes one bit in the middle of a file, and leaves its size. */
export function damage(path: string) {
  const bytes = Deno.readFileSync(path);
  bytes[bytes.length >> 1] ^= 0x40;
  Deno.writeFileSync(path, bytes);
}

/** The names of the data files in `folder` that `action` writes. */
export async function writtenBy(folder: string, action: () => Promise<unknown>) {
  const data = () => filesIn(folder).filter((name) => !/^[._]|\.json$/.test(name));
  for (const name of data()) Deno.utimeSync(join(folder, name), 1, 1);
  await action();
  return data().filter((name) => Deno.statSync(join(folder, name)).mtime!.getTime() > 1000);
}
