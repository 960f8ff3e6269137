/** A job cut into shards, and the folder that holds their files. */
import { join } from "node:path";
import { demand, InputError } from "../../errors.ts";
import { formatOf } from "../../formats/mod.ts";
import { JSON_MANIFEST } from "../../manifest/folder.ts";
import { inputPaths } from "../../manifest/input.ts";
import { resumed } from "../../manifest/recorded.ts";
import { recordsCarry } from "../../manifest/read.ts";
import { decidingConfig } from "../../manifest/write.ts";
import { withoutCarry } from "../../plan/load/target.ts";
import { type Plan, STDOUT } from "../../plan/plan.ts";
import { type Run, variant, withPlan } from "../../run/run.ts";
import { MAX_PARTS } from "../launcher_key.ts";
import { type Identity, namesIn } from "./records.ts";

export interface Dataset {
  readonly run: Run;
  /** The job as one file. Its rows are closed. */
  readonly whole: Plan;
  readonly folder: string;
  readonly identity: Identity;
}

const SHARDS = ["launcher", "shards"];

/** The job as one file, if it can be cut into `shards` parts. */
export function wholeOf(run: Run, shards: number): Promise<Plan> {
  return withPlan(run, (whole) => {
    const { settings, files, end } = whole;
    const { rows, piped } = files[0].spec;
    demand(!settings.shard, "shard", "cannot go with launcher.shards, which makes every shard");
    demand(!piped, "output", "must name a folder, as launcher.shards is set");
    demand(settings.manifest, "manifest", "cannot be false for a folder of parts");
    demand(!inputPaths(whole).includes(STDOUT), SHARDS, "cannot share out stdin");
    demand(rows !== null, SHARDS, "needs a run whose number of rows is known");
    demand(shards <= Math.max(1, end), SHARDS, `must be at most the number of rows, ${end}`);
    demand(
      shards * files.length <= MAX_PARTS,
      SHARDS,
      `gives ${shards * files.length} files, one for each field, and a folder holds ${MAX_PARTS}`,
    );
    return whole;
  });
}

export function datasetOf(
  run: Run,
  whole: Plan,
  folder: string,
  given: Omit<Identity, "config">,
): Dataset {
  const config = decidingConfig(
    { ...whole, settings: run.settings },
    join(folder, JSON_MANIFEST),
  );
  // The names of the parts do not depend on the folder's.
  config.delete("output");
  return { run, whole, folder, identity: { ...given, config } };
}

/** A folder that has been begun goes on with the seed, the start and the holidays that it was given. */
export function resuming(dataset: Dataset, found: Identity | undefined): Dataset {
  if (!found) return dataset;
  const { run, whole, folder, identity } = dataset;
  const loader = recordsCarry(found.config) ? {} : withoutCarry(run.settings);
  const settled = variant(run, whole, { ...resumed(run.settings, found.config), ...loader });
  return datasetOf(settled, whole, folder, identity);
}

/** The job that writes one shard's files. Their names sort in the order of their rows. */
export function shardRun({ run, whole, folder, identity }: Dataset, index: number): Run {
  const { format } = whole.files[0].spec;
  const count = identity.shards;
  const padded = (n: number): string => String(n).padStart(5, "0");
  const output = join(folder, `part-${padded(index)}-of-${padded(count)}.${format}`);
  return variant(run, whole, { shard: { index, count }, output, format });
}

/** The names in the folder that a reader would take for parts. */
export function dataNames({ folder, whole }: Dataset): string[] {
  const { format } = whole.files[0].spec;
  return namesIn(folder).filter((name) =>
    !/^[._]/.test(name) && (name.startsWith("part-") || formatOf(name) === format)
  );
}

/** Refuses to write to the dataset's folder, which `is` something else. */
export function refuseFolder({ folder }: Dataset, is: string): never {
  throw new InputError(`${folder} ${is}`, {
    key: ["output"],
    hint: "choose another output, or remove this one",
  });
}
