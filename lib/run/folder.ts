/** Hydra's run folders. A job has one only if its output goes there, or its config asks for it. */
import { dirname, join, relative } from "node:path";
import type { Job } from "../config/mod.ts";
import { safeFileName } from "../formats/mod.ts";
import { writeFailure } from "../formats/sink/io.ts";
import { attempt } from "../formats/sink/temporary.ts";
import type { Inputs } from "./inputs.ts";

/** Makes `folder`, or `folder-2` and so on if it is there: many runs fit in one second. */
function claim(folder: string): string {
  Deno.mkdirSync(dirname(folder), { recursive: true });
  for (let i = 1;; i++) {
    const name = i === 1 ? folder : `${folder}-${i}`;
    try {
      Deno.mkdirSync(name);
      return name;
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    }
  }
}

export class RunFolder {
  readonly #named: boolean;
  #made?: string;

  /** `claimed` is shared by the jobs of a sweep, and maps the folders asked for to those made. */
  constructor(
    private readonly job: Job,
    private readonly holdsOutput: boolean,
    private readonly claimed: Map<string, string>,
    private readonly inputs: Inputs,
  ) {
    this.#named = job.hydra.outputDirIsSet || job.hydra.outputDirIsUsed;
  }

  /** The default output, less its extension. */
  get stem(): string {
    return join(this.job.hydra.outputDir, safeFileName(this.job.name));
  }

  /** Makes the folder if the job has one, and gives the real place of the output file `path`. */
  place(path: string): string {
    if (!this.#named && !this.holdsOutput) return path;
    const { outputDir } = this.job.hydra;
    try {
      this.#made ??= this.#make();
    } catch (error) {
      throw writeFailure(outputDir, error);
    }
    return this.holdsOutput && !this.#named ? join(this.#made, relative(outputDir, path)) : path;
  }

  /** Adds a line to the job's log, if it has a folder. */
  log(level: "INFO" | "ERROR", message: string): void {
    if (!this.#made || !this.job.hydra.logsToFile) return;
    const line = `[${new Date().toISOString()}][datagen][${level}] - ${message}\n`;
    const path = join(this.#made, `${safeFileName(this.job.name)}.log`);
    try {
      Deno.writeTextFileSync(path, line, { append: true });
    } catch {
      // A log that can't be written must not fail a job, or hide why it failed.
    }
  }

  #make(): string {
    const { outputDir, sweepDir = outputDir, outputSubdir } = this.job.hydra;
    if (!this.claimed.has(sweepDir)) {
      this.claimed.set(sweepDir, this.#named ? sweepDir : claim(sweepDir));
    }
    const folder = join(this.claimed.get(sweepDir)!, relative(sweepDir, outputDir));
    Deno.mkdirSync(join(folder, outputSubdir ?? ""), { recursive: true });
    if (outputSubdir !== null) this.#record(join(folder, outputSubdir));
    return folder;
  }

  /** A recorded config can be run again in its own folder, as long as it stays what it is. */
  #record(folder: string): void {
    const changed = [...this.job.records()]
      .map(([name, text]) => ({ path: join(folder, name), text }))
      .filter(({ path, text }) => attempt(() => Deno.readTextFileSync(path)) !== text);
    const key = ["hydra", this.job.hydra.multirun ? "sweep" : "run", "dir"];
    for (const { path } of changed) this.inputs.protect(path, key);
    for (const { path, text } of changed) Deno.writeTextFileSync(path, text);
  }
}
