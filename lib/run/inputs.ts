/** The configs and plugins that a command has read, none of which it may write over. */
import type { Job } from "../config/mod.ts";
import { InputError, type KeyPath } from "../errors.ts";
import { fileIdentity, MANIFEST_SUFFIX } from "../paths.ts";
import { STDOUT } from "../plan/plan.ts";

export class Inputs {
  /** What to call each file, by its identity. */
  readonly #names = new Map<string | undefined, string>();

  constructor(jobs: readonly Job[], plugins: readonly string[] = []) {
    const configs = jobs.flatMap(({ composition }) => composition.steps)
      .flatMap(({ config }) => config?.body.place?.file ?? []);
    for (const file of new Set(configs)) {
      const path = file === "-" ? "/dev/stdin" : file;
      this.#names.set(fileIdentity(path), `the config ${path}`);
    }
    for (const file of plugins) this.#names.set(fileIdentity(file), `the plugin ${file}`);
    this.#names.delete(undefined);
  }

  /** Refuses to write `path`, which `key` names, if it is one of them under any name. */
  protect(path: string, key: KeyPath): void {
    const name = this.#names.get(fileIdentity(path));
    if (name === undefined) return;
    throw new InputError(`writing ${path} would overwrite ${name}`, {
      key,
      hint: "choose another path",
    });
  }

  /** The same for a data file and its manifest. A manifest that is run is there to be renewed. */
  protectOutput(path: string): void {
    if (path === STDOUT) return;
    this.protect(path, ["output"]);
    const manifest = path + MANIFEST_SUFFIX;
    const isRun = this.#names.get(fileIdentity(manifest))?.endsWith(MANIFEST_SUFFIX);
    if (!isRun) this.protect(manifest, ["output"]);
  }
}
