/** The messages of Arrow IPC, in order or by a file's index. */
import { damaged, truncated } from "../data_file.ts";
import type { Region } from "../input.ts";
import { type ByteStream, dataView, startsWith } from "../stream.ts";
import { Flat } from "./flatbuffer.ts";

export const SCHEMA = 1;
export const DICTIONARY_BATCH = 2;
export const RECORD_BATCH = 3;
/** The slots of Arrow's `Message` and `Footer` tables. */
const MESSAGE = { type: 1, header: 2, bodyLength: 3 };
const FOOTER = { schema: 1, dictionaries: 2, batches: 3 };
const MAX_HEADER_BYTES = 1 << 26;

export interface Message {
  readonly type: number;
  readonly header: Flat;
  readonly headerBytes: number;
  readonly body: Uint8Array;
}

/** The messages of a stream or file. A stream may just stop, unless it `mustEnd` with a mark. */
export async function* messagesOf(stream: ByteStream, mustEnd: boolean): AsyncGenerator<Message> {
  let prefix = await stream.upTo(8);
  const isFile = startsWith(prefix, "ARROW1");
  if (isFile) prefix = await stream.upTo(8);
  for (; prefix.length || isFile || mustEnd; prefix = await stream.upTo(8)) {
    if (prefix.length < 8) throw truncated("the Arrow end mark is missing");
    const headerBytes = dataView(prefix).getUint32(4, true);
    if (dataView(prefix).getInt32(0) !== -1 || headerBytes > MAX_HEADER_BYTES) {
      throw damaged(`no Arrow message starts at byte ${stream.position - 8}`);
    }
    if (!headerBytes) break;
    const message = new Flat(await stream.exactly(headerBytes, "an Arrow header"));
    const body = await stream.exactly(message.int(MESSAGE.bodyLength, 8), "a record batch");
    const type = message.int(MESSAGE.type, 1);
    const header = message.table(MESSAGE.header)!;
    yield { type, header, headerBytes, body };
  }
  if (!isFile) return;
  let tail = "";
  for await (const piece of stream.pieces()) {
    tail = tail.slice(-6) + String.fromCharCode(...piece.subarray(-6));
  }
  if (!tail.endsWith("ARROW1")) throw truncated("the Arrow footer is missing");
}

/** The messages that a file's footer lists. polars' files can be read in no other way. */
export async function* indexedMessages(file: Region): AsyncGenerator<Message> {
  const tail = file.read(Math.max(0, file.size - 10), 10, "the Arrow footer");
  if (!startsWith(tail.subarray(4), "ARROW1")) throw truncated("the Arrow footer is missing");
  const headerBytes = dataView(tail).getUint32(0, true);
  const footer = new Flat(file.read(file.size - 10 - headerBytes, headerBytes, "the Arrow footer"));
  yield { type: SCHEMA, header: footer.table(FOOTER.schema)!, headerBytes, body: new Uint8Array() };
  const blocks = [...footer.longs(FOOTER.dictionaries, 3), ...footer.longs(FOOTER.batches, 3)];
  for (let i = 0; i < blocks.length; i += 3) {
    const stream = file.slice(blocks[i], file.size - blocks[i]).stream();
    const { value } = await messagesOf(stream, true).next();
    if (!value) throw damaged("the Arrow footer lists a batch that is missing");
    yield value;
  }
}
