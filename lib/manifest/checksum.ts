import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const block of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(block);
  return hash.digest("hex");
}

export function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
