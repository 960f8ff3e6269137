import { dirname, resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { absolute } from "../../paths.ts";
import { Sha256 } from "../../sha256.ts";
import type { Sink } from "../format.ts";
import { blocksOf, writeFailure, writeFully, writing } from "./io.ts";
import { attempt, createTemporary, sweep } from "./temporary.ts";

export interface Digest {
  /** In hex; empty if the file was opened with `hash: false`. */
  readonly sha256: string;
  readonly bytes: number;
}

/** A file that appears under its name whole or not at all. */
export interface FileSink extends Sink {
  /** Ends the writing. The file stays hidden, so that several can be renamed together. */
  close(): Promise<Digest>;
  /** Gives a closed file its name. It is synchronous, so no signal handler runs between two. */
  rename(): void;
  /** `close`, then `rename`. */
  commit(): Promise<Digest>;
  /** Removes the file unless it has been renamed. It never throws, and may be called again. */
  discard(): void;
}

/** Whether `path` is a FIFO, a device or an open descriptor. Those are written as a pipe is. */
export function isDevice(path: string): boolean {
  if (/^\/dev\/(stdout|stderr|fd\/\d+)$|^\/proc\/\w+\/fd\/\d+$/.test(absolute(path))) return true;
  const info = attempt(() => Deno.statSync(path));
  return info !== undefined && !info.isFile && !info.isDirectory;
}

/** Whether `path` is a terminal, as `/dev/tty` is and `/dev/stdout` may be. */
export function isTerminal(path: string): boolean {
  return attempt(() => {
    // A FIFO is not opened: that would wait for its reader, and closing it would end the reading.
    if (!Deno.statSync(path).isCharDevice) return false;
    using file = Deno.openSync(path, { append: true });
    return file.isTerminal();
  }) ?? false;
}

/** Where `path` leads, even if nothing is there yet. Renaming onto a link would replace the link. */
function followLinks(path: string): string {
  for (let hops = 0; hops < 40; hops++) {
    const target = attempt(() => Deno.readLinkSync(path));
    if (target === undefined) return path;
    path = resolve(Deno.realPathSync(dirname(path)), target);
  }
  throw new Error("its symbolic links form a loop");
}

/** An open file, and where it is to go if it is a temporary one. */
interface Opened {
  readonly file: Deno.FsFile;
  readonly move?: { readonly from: string; readonly to: string };
}

/** A name that can't be used, such as one that is too long, fails here and not after the run. */
function statIfThere(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

function openBeside(path: string): Opened {
  const to = followLinks(path);
  const folder = dirname(to);
  Deno.mkdirSync(folder, { recursive: true });
  const earlier = statIfThere(to);
  if (earlier?.isDirectory || path.endsWith("/")) {
    throw new InputError(`${path} is a folder`, { key: ["output"], hint: "name a file in it" });
  }
  sweep(folder);
  const { path: from, file } = createTemporary(folder);
  const mode = earlier?.mode;
  if (mode) attempt(() => Deno.chmodSync(from, mode & 0o777));
  return { file, move: { from, to } };
}

/** Opens `path` for writing, and makes its folders. With `hash: false` no SHA-256 is taken. */
export async function openFile(
  path: string,
  { hash: hashed = true }: { readonly hash?: boolean } = {},
): Promise<FileSink> {
  const { file, move } = await writing<Opened>(
    path,
    async () =>
      isDevice(path) ? { file: await Deno.open(path, { append: true }) } : openBeside(path),
  );
  let hash = hashed ? new Sha256() : undefined;
  let length = 0;
  let digest: Promise<Digest> | undefined;

  async function patch(offset: number, bytes: Uint8Array): Promise<void> {
    hash = undefined;
    await file.seek(offset, Deno.SeekMode.Start);
    await writeFully(file, bytes);
    await file.seek(length, Deno.SeekMode.Start);
  }

  async function finalDigest(): Promise<Digest> {
    if (hashed && !hash) {
      hash = new Sha256();
      for await (const block of blocksOf(file)) hash.update(block);
    }
    return { sha256: await hash?.hex() ?? "", bytes: length };
  }

  const sink: FileSink = {
    async write(bytes) {
      // Another thread does the writing while this one hashes.
      const written = writing(path, () => writeFully(file, bytes));
      hash?.update(bytes);
      length += bytes.length;
      await written;
    },
    patch: move && ((offset, bytes) => writing(path, () => patch(offset, bytes))),
    spoolFolder: move && dirname(move.from),
    // The descriptor stays open until the rename, because its lock keeps other runs off the file.
    close() {
      digest ??= writing(path, finalDigest);
      return digest;
    },
    rename() {
      try {
        if (move) Deno.renameSync(move.from, move.to);
      } catch (error) {
        throw writeFailure(path, error);
      } finally {
        sink.discard();
      }
    },
    async commit() {
      const closed = await sink.close();
      sink.rename();
      return closed;
    },
    discard() {
      if (move) attempt(() => Deno.removeSync(move.from));
      attempt(() => file.close());
    },
  };
  return sink;
}
