import type { Hash } from "node:crypto";
import { nodeCrypto } from "./builtins.ts";

/** Web Crypto needs no loading, but must get all its bytes at once. It gets up to this many. */
const MOST_HELD = 2 ** 21;

/** In hex. */
export async function sha256(data: string | Uint8Array<ArrayBuffer>): Promise<string> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}

/** The SHA-256 of bytes that come in parts. */
export class Sha256 {
  readonly #held: Uint8Array[] = [];
  #length = 0;
  #stream?: Hash;

  /** `bytes` may change once this returns. */
  update(bytes: Uint8Array): void {
    this.#length += bytes.length;
    if (this.#length <= MOST_HELD) {
      this.#held.push(new Uint8Array(bytes));
      return;
    }
    this.#stream ??= nodeCrypto().createHash("sha256");
    for (const part of [...this.#held.splice(0), bytes]) this.#stream.update(part);
  }

  hex(): Promise<string> {
    if (this.#stream) return Promise.resolve(this.#stream.digest("hex"));
    const whole = new Uint8Array(this.#length);
    let filled = 0;
    for (const part of this.#held.splice(0)) {
      whole.set(part, filled);
      filled += part.length;
    }
    return sha256(whole);
  }
}
