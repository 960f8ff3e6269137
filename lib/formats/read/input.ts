/** Where bytes come from: a file, which can be read anywhere, or a pipe. */
import { tmpdir } from "node:os";
import { InputError, messageOf } from "../../errors.ts";
import { writeFully, writing } from "../sink/io.ts";
import { createTemporary } from "../sink/temporary.ts";
import { truncated } from "./data_file.ts";
import { ByteStream, pullFrom } from "./stream.ts";

/** How much of a pipe is studied, and so held, before its first row is given. */
const SURVEY_BYTES = 1 << 24;

/** A regular file, or a part of one. */
export class Region {
  constructor(
    private readonly file: () => Deno.FsFile,
    private readonly start: number,
    readonly size: number,
  ) {}

  slice(offset: number, length: number, what = "its data"): Region {
    if (offset >= 0 && length >= 0 && offset + length <= this.size) {
      return new Region(this.file, this.start + offset, length);
    }
    throw truncated(`${what} would end at byte ${offset + length} of ${this.size}`);
  }

  read(offset: number, length: number, what?: string): Uint8Array {
    const part = this.slice(offset, length, what);
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) done += part.#pull(done, bytes.subarray(done));
    return bytes;
  }

  stream(): ByteStream {
    let position = 0;
    return new ByteStream((into) => {
      const got = this.#pull(position, into);
      position += got;
      return got;
    }, this.size);
  }

  #pull(offset: number, into: Uint8Array): number {
    this.file().seekSync(this.start + offset, Deno.SeekMode.Start);
    const got = this.file().readSync(into);
    if (!got) throw truncated("it shrank while it was being read");
    return got;
  }
}

export class Input {
  /** What errors call it. */
  readonly name: string;
  /** The whole of a regular file; a pipe has none until it is copied. */
  region?: Region;
  /** A regular file, while it is open. */
  #regular?: Deno.FsFile;
  readonly #source: Pick<Deno.FsFile, "read">;
  /** The open files, temporary ones included. */
  #files: Deno.FsFile[] = [];
  /** What `preview` has taken from a pipe. */
  #previewed: Uint8Array[] = [];

  /** Use `Input.open`. */
  private constructor(name: string, file?: Deno.FsFile) {
    this.name = name;
    this.#source = file ?? Deno.stdin;
    if (!file) return;
    const { isFile, size } = file.statSync();
    if (!isFile) this.#files.push(file);
    else {
      this.#regular = file;
      this.region = new Region(() => this.#reopened(), 0, size);
    }
  }

  #reopened(): Deno.FsFile {
    this.#regular ??= Deno.openSync(this.name);
    return this.#regular;
  }

  /** Closes a regular file until it is next read, since a folder may have very many. */
  rest(): void {
    this.#regular?.close();
    this.#regular = undefined;
  }

  /** `-` is stdin. */
  static async open(path: string): Promise<Input> {
    const refusal = (reason: string, hint?: string): InputError =>
      new InputError(reason, { place: { file: path }, hint });
    if (path === "-") {
      if (Deno.stdin.isTerminal()) throw refusal("stdin is a terminal", "pipe data in");
      return new Input("<stdin>");
    }
    try {
      if (!(await Deno.stat(path)).isDirectory) return new Input(path, await Deno.open(path));
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) throw refusal("no such file");
      throw refusal(`cannot read it: ${messageOf(error).replace(/ \(os error.*/s, "")}`);
    }
    throw refusal("this is a folder, not a data file");
  }

  /** The bytes from the start, which can then be read again. */
  preview(): ByteStream {
    if (this.region) return this.region.stream();
    const readAndKeep = async (into: Uint8Array): Promise<number> => {
      const got = await this.#source.read(into) ?? 0;
      this.#previewed.push(into.slice(0, got));
      return got;
    };
    const kept = [...this.#previewed];
    return new ByteStream(pullFrom(kept.values(), readAndKeep));
  }

  /** The bytes from the start. A pipe gives them only once. */
  stream(): ByteStream {
    if (this.region) return this.region.stream();
    const rest = async (into: Uint8Array): Promise<number> => await this.#source.read(into) ?? 0;
    const kept = this.#previewed.splice(0);
    return new ByteStream(pullFrom(kept.values(), rest));
  }

  /**
   * Shows `look` what `parse` finds in the whole of a file, or in the start of a pipe, and says
   * whether that was everything. It serves formats whose header doesn't tell types or lengths.
   */
  async survey<T>(
    parse: (stream: ByteStream) => AsyncIterable<T>,
    look: (item: T) => void,
  ): Promise<boolean> {
    const stream = this.preview();
    for await (const item of parse(stream)) {
      look(item);
      if (!this.region && stream.position > SURVEY_BYTES) return false;
    }
    return true;
  }

  /** The file, or a copy of the pipe. */
  async seekable(): Promise<Region> {
    this.region ??= await this.spool(this.stream());
    return this.region;
  }

  /** An empty file that has no name, and goes with `close`. */
  async temporary(): Promise<Deno.FsFile> {
    const { path, file } = await createTemporary(tmpdir());
    this.#files.push(file);
    Deno.removeSync(path);
    return file;
  }

  /** Copies the rest of `stream` to a temporary file. */
  async spool(stream: ByteStream): Promise<Region> {
    const target = `a temporary file in ${tmpdir()}`;
    const start = stream.position;
    const file = await writing(target, () => this.temporary());
    for await (const piece of stream.pieces()) await writing(target, () => writeFully(file, piece));
    return new Region(() => file, 0, stream.position - start);
  }

  close(): void {
    this.rest();
    for (const file of this.#files.splice(0)) file.close();
  }
}
