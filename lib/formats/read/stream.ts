import { concat } from "../bytes.ts";
import { PIECE_BYTES, truncated } from "./data_file.ts";

/** Fills some of `into` and says how much; 0 is the end. */
export type Pull = (into: Uint8Array) => number | Promise<number>;

/** Bytes that are read once, in order. */
export class ByteStream {
  /** How many have been read. */
  position = 0;
  readonly #pull: Pull;

  /** `size` is given where the bytes are known to exist, not where a header claims them. */
  constructor(pull: Pull, readonly size?: number) {
    this.#pull = pull;
  }

  /** The next `length` bytes, or fewer at the end, in memory of their own. */
  async upTo(length: number): Promise<Uint8Array> {
    if (this.size !== undefined) return this.#fill(Math.min(length, this.size - this.position));
    // The length may be a lie, so memory is taken only as the bytes come.
    const parts: Uint8Array[] = [];
    for (let left = length; left > 0; left -= 4 * PIECE_BYTES) {
      const wanted = Math.min(left, 4 * PIECE_BYTES);
      const part = await this.#fill(wanted);
      parts.push(part);
      if (part.length < wanted) break;
    }
    return parts.length === 1 ? parts[0] : concat(parts);
  }

  /** The next `length` bytes, which are those of `what`. */
  async exactly(length: number, what: string): Promise<Uint8Array> {
    if (this.position + length <= (this.size ?? Infinity)) {
      const bytes = await this.upTo(length);
      if (bytes.length === length) return bytes;
    }
    throw truncated(`it ends inside ${what}`);
  }

  /** The rest, in pieces. */
  async *pieces(length = PIECE_BYTES): AsyncGenerator<Uint8Array> {
    while (true) {
      const piece = await this.upTo(length);
      if (!piece.length) return;
      yield piece;
    }
  }

  async #fill(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    let filled = 0;
    while (filled < length) {
      const got = await this.#pull(bytes.subarray(filled));
      if (!got) break;
      filled += got;
    }
    this.position += filled;
    return bytes.subarray(0, filled);
  }
}

/** A pull that takes its bytes from `pieces`, and then from `rest`. */
export function pullFrom(
  pieces: Iterator<Uint8Array> | AsyncIterator<Uint8Array>,
  rest: Pull = () => 0,
): Pull {
  let piece: Uint8Array = new Uint8Array();
  let ended = false;
  return async (into) => {
    while (!piece.length && !ended) {
      const next = await pieces.next();
      if (next.done) ended = true;
      else piece = next.value;
    }
    if (ended) return rest(into);
    const length = Math.min(into.length, piece.length);
    into.set(piece.subarray(0, length));
    piece = piece.subarray(length);
    return length;
  };
}

export function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether `bytes` start with the Latin-1 `text`. */
export function startsWith(bytes: Uint8Array, text: string): boolean {
  return [...text].every((character, i) => bytes[i] === character.charCodeAt(0));
}
