/** Whole files under gzip or zstd, as streams. */
import { pipeline, Readable, type Transform } from "node:stream";
import { createGunzip, createZstdDecompress } from "node:zlib";
import { messageOf } from "../../errors.ts";
import { damaged, truncated } from "./data_file.ts";
import { ByteStream, dataView, pullFrom } from "./stream.ts";

const PIECE = 1 << 16;
const OUTPUT = { chunkSize: 1 << 18 };

async function* through(
  pieces: AsyncIterable<Uint8Array>,
  codec: Transform,
  name: string,
): AsyncGenerator<Uint8Array> {
  try {
    // A failure reaches the loop that reads the last stream.
    yield* pipeline(Readable.from(pieces), codec, () => {});
  } catch (error) {
    const isCut = /unexpected end|truncated/.test(messageOf(error));
    throw isCut ? truncated(`it ends inside its ${name} data`) : damaged(`bad ${name} data`);
  }
}

export function gunzipped(stream: ByteStream): ByteStream {
  return new ByteStream(pullFrom(through(stream.pieces(PIECE), createGunzip(OUTPUT), "gzip")));
}

/** The rest of a zstd frame. The decoder tells neither where one ends nor that it is cut short. */
async function* frameOf(stream: ByteStream, magic: Uint8Array): AsyncGenerator<Uint8Array> {
  const take = (length: number): Promise<Uint8Array> => stream.exactly(length, "a frame");
  const flags = await take(1);
  const isSingle = flags[0] >> 5 & 1;
  const sizeBytes = [isSingle, 2, 4, 8][flags[0] >> 6];
  const dictionaryBytes = [0, 1, 2, 4][flags[0] & 3];
  yield Uint8Array.of(
    ...magic,
    ...flags,
    ...await take(1 - isSingle + dictionaryBytes + sizeBytes),
  );
  for (let isLast = false; !isLast;) {
    const header = await take(3);
    const word = header[0] | header[1] << 8 | header[2] << 16;
    const isRun = (word >> 1 & 3) === 1;
    isLast = (word & 1) === 1;
    yield header;
    yield await take(isRun ? 1 : word >> 3);
  }
  if (flags[0] & 4) yield await take(4);
}

export function unzstd(stream: ByteStream): ByteStream {
  async function* frames(): AsyncGenerator<Uint8Array> {
    for (let magic = await stream.upTo(4); magic.length; magic = await stream.upTo(4)) {
      const isSkippable = magic[3] === 0x18;
      if (isSkippable) {
        const length = dataView(await stream.exactly(4, "a frame")).getUint32(0, true);
        await stream.exactly(length, "a frame");
      } else yield* through(frameOf(stream, magic), createZstdDecompress(OUTPUT), "zstd");
    }
  }
  return new ByteStream(pullFrom(frames()));
}
