/** The submissions, now and earlier, of one command's work. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writing } from "../../formats/sink/io.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import { shortHash } from "../../manifest/checksum.ts";
import { namesIn } from "../parts/records.ts";
import { SCRIPT } from "./commands.ts";
import { FILES, type Order, resolvedConfig } from "./order.ts";
import { Submission } from "./submission.ts";
import type { Work } from "./work.ts";

const HOME = "_slurm";

/**
 * Where submissions are kept: beside the output, as loaders would take them for data in a folder of
 * parts. They are inside it only where nothing can be written beside it, or release 1 put them.
 */
function homesOf({ folder, dataset }: Work): string[] {
  const parents = dataset ? [join(folder, ".."), folder] : [folder];
  return parents.map((parent) => join(parent, HOME));
}

function submissionAt(folder: string): Submission {
  const text = (): string => Deno.readTextFileSync(FILES.order(folder));
  const order: Order | undefined = attempt(() => JSON.parse(text()));
  const submission = new Submission(folder, order?.units ?? []);
  submission.reload();
  return submission;
}

export class Submissions {
  readonly #homes: string[];
  readonly #prefix: string;

  constructor(private readonly works: readonly Work[]) {
    const hash = shortHash(JSON.stringify(works.map(({ identity }) => identity)));
    this.#homes = homesOf(works[0]);
    this.#prefix = `datagen-${hash.slice(0, 8)}-`;
  }

  earlier(): Submission[] {
    const foldersIn = (home: string): string[] =>
      namesIn(home).filter((name) => name.startsWith(this.#prefix)).map((name) => join(home, name));
    return this.#homes.flatMap(foldersIn)
      .filter((folder) => existsSync(FILES.order(folder)))
      .map(submissionAt);
  }

  /** Writes all that the tasks of `order` will read. */
  create(order: Order): Promise<Submission> {
    const name = this.#prefix + crypto.randomUUID().slice(0, 6);
    const [usual, inside = usual] = this.#homes.map((home) => join(home, name));
    attempt(() => Deno.mkdirSync(usual, { recursive: true }));
    const folder = existsSync(usual) ? usual : inside;
    return writing(folder, () => {
      Deno.mkdirSync(folder, { recursive: true });
      Deno.writeTextFileSync(FILES.order(folder), JSON.stringify(order));
      Deno.writeTextFileSync(FILES.script(folder), SCRIPT);
      for (const job of new Set(order.units.map(({ job }) => job))) {
        const { run, output } = this.works[job];
        Deno.writeTextFileSync(FILES.config(folder, job), resolvedConfig(run, output));
      }
      return new Submission(folder, order.units);
    });
  }
}
