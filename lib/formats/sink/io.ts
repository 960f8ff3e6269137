/** Whole reads and writes, and their failures in the user's terms. */
import { DatagenError, messageOf, RunError } from "../../errors.ts";

/** The reader of a pipe has gone, as `head` does once it has its lines. That is no fault. */
export class PipeClosed extends Error {
  override readonly name: string = "PipeClosed";

  constructor() {
    super("the output pipe was closed");
  }
}

const CHOOSE_ANOTHER = "choose another output";
const MAKE_ROOM = "free some space, write fewer rows or choose another output";
const CAUSES: readonly (readonly [RegExp, string, string])[] = [
  [/no space left|not enough space/i, "the disk is full", MAKE_ROOM],
  [/quota/i, "the disk quota is used up", MAKE_ROOM],
  [
    /file too large/i,
    "the file has outgrown the system's limit",
    "see `ulimit -f`, or split the run with shard=I/N",
  ],
  [/read-only file/i, "the file system is read-only", CHOOSE_ANOTHER],
  [/denied|not permitted/i, "permission denied", `make its folder writable or ${CHOOSE_ANOTHER}`],
  [/not a directory|file exists/i, "a file stands where a folder is needed", CHOOSE_ANOTHER],
  [/name too long/i, "the name is too long", CHOOSE_ANOTHER],
];

/** What to throw when writing to `name` has failed with `error`. */
export function writeFailure(name: string, error: unknown): Error {
  if (error instanceof DatagenError || error instanceof PipeClosed) return error;
  if (error instanceof Deno.errors.BrokenPipe || error instanceof Deno.errors.ConnectionReset) {
    return new PipeClosed();
  }
  // What follows the system's own words names the call and a temporary file.
  const said = messageOf(error).replace(/ \(os error.*/s, "");
  const [, reason = said, hint] = CAUSES.find(([pattern]) => pattern.test(said)) ?? [];
  return new RunError(`cannot write ${name}: ${reason}`, { hint, cause: error });
}

/** Runs `action`, which is part of writing to `name`. */
export async function writing<T>(name: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw writeFailure(name, error);
  }
}

export async function writeFully(
  file: Pick<Deno.FsFile, "write">,
  bytes: Uint8Array,
): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
}

/** A file from its start, in blocks that share one buffer. */
export async function* blocksOf(file: Deno.FsFile): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(1 << 20);
  await file.seek(0, Deno.SeekMode.Start);
  while (true) {
    const length = await file.read(buffer);
    if (length === null) return;
    yield buffer.subarray(0, length);
  }
}
