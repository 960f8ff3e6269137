import { nodeCrypto, nodeFs } from "../builtins.ts";

export async function sha256Of(path: string): Promise<string> {
  const hash = nodeCrypto().createHash("sha256");
  const blocks = nodeFs().createReadStream(path, { highWaterMark: 2 ** 20 });
  for await (const block of blocks) hash.update(block);
  return hash.digest("hex");
}

export function textHash(text: string): string {
  return nodeCrypto().createHash("sha256").update(text).digest("hex");
}

export function shortHash(text: string): string {
  return textHash(text).slice(0, 16);
}
