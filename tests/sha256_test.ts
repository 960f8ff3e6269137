import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Sha256 } from "../lib/sha256.ts";

Deno.test("a hash of parts is Node's, whether they are held or streamed", async () => {
  const half = 2 ** 20;
  for (
    const lengths of [[], [0], [3, 5], [half, half], [half, half, 1], [3 * half], [7, 3 * half]]
  ) {
    const ours = new Sha256();
    const reference = createHash("sha256");
    const shared = new Uint8Array(new SharedArrayBuffer(3 * half));
    for (const [i, length] of lengths.entries()) {
      const part = shared.subarray(0, length).fill(i + 1);
      ours.update(part);
      reference.update(part);
    }
    assert.equal(await ours.hex(), reference.digest("hex"), `${lengths}`);
  }
});
