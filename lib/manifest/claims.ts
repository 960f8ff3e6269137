/** Holds what a manifest says of its data against what its config gives. */
import { openReader } from "../formats/read/mod.ts";
import type { Plan } from "../plan/plan.ts";
import type { Written } from "../run/write.ts";
import { TOLERANCE } from "../tensor/compare.ts";
import { mergeStatistics, NO_STATISTICS, statisticsOf } from "../tensor/statistics.ts";
import type { Claims, Manifest } from "./read.ts";
import { spellFields } from "./spelling.ts";
import { fieldsOf } from "./write.ts";

function misstated(what: string, claimed: unknown, actual: unknown): string | undefined {
  if (String(claimed) === String(actual)) return undefined;
  return `its manifest gives ${what} as ${claimed}, not ${actual}`;
}

/** The first of the seed, rows and fields that a manifest has wrong. */
export function falseClaim(claimed: Claims, actual: Claims): string | undefined {
  const listed = spellFields(claimed.fields);
  const truth = spellFields(actual.fields);
  if (listed !== truth) return `its manifest lists ${listed}, and its config gives ${truth}`;
  return misstated("seed", claimed.seed, actual.seed) ??
    misstated("rows", claimed.rows, actual.rows);
}

function falseStatistic(claimed: Claims, actual: Claims): string | undefined {
  for (const [i, { name, statistics = {} }] of actual.fields.entries()) {
    // A field that `columns` drops is measured too, and another CPU may have rounded it otherwise.
    const slack = TOLERANCE * Math.max(-Number(statistics.min), Number(statistics.max));
    for (const [key, value] of Object.entries(statistics)) {
      const given = claimed.fields[i].statistics?.[key];
      const isMeasure = ["min", "max", "mean", "std"].includes(key);
      if (isMeasure && Math.abs(Number(given) - Number(value)) <= slack) continue;
      const fault = misstated(`field ${name}'s ${key}`, given, value);
      if (fault) return fault;
    }
  }
}

/** What is wrong with the manifest of the job's `index`-th file, which has just been `made` again. */
export function falseFileClaim(
  manifest: Manifest,
  plan: Plan,
  made: Written,
  index: number,
): string | undefined {
  const { seed } = plan.settings;
  const actual = { seed, rows: made.rows, fields: fieldsOf(plan, made, index) };
  // Values that only agree within the tolerance have statistics of their own.
  const identical = made.files[index].digest.sha256 === manifest.sha256;
  return falseClaim(manifest, actual) ??
    misstated("format", manifest.format, plan.files[index].spec.format) ??
    misstated("bytes", manifest.bytes, Deno.statSync(manifest.dataPath).size) ??
    (identical ? falseStatistic(manifest, actual) : undefined);
}

async function meansIn(path: string): Promise<number[]> {
  const file = await openReader(path);
  try {
    let totals = file.fields.map(() => NO_STATISTICS);
    for await (const { tensors } of file.chunks()) {
      totals = totals.map((total, i) => mergeStatistics(total, statisticsOf(tensors[i])));
    }
    return totals.map(({ mean }) => mean);
  } finally {
    file.close();
  }
}

/**
 * Whether the file at `path` has the means that are `claimed` for it, which shows an edit where
 * there is no seal. Only fields count whose means in the remake `fresh` are its `actual` ones.
 */
export async function hasClaimedMeans(
  { path, fresh }: { path: string; fresh: string },
  claimed: Claims["fields"],
  actual: Claims["fields"],
): Promise<boolean> {
  const found = await meansIn(path);
  const remade = await meansIn(fresh);
  return actual.every(({ statistics: { mean, std } = {} }, i) => {
    const scale = Math.abs(Number(mean)) + Number(std);
    const isNear = (a: unknown, b: unknown, share: number): boolean =>
      Math.abs(Number(a) - Number(b)) <= share * scale;
    const places = [...remade.keys()].filter((place) => isNear(remade[place], mean, 1e-11));
    if (scale === 0 || places.length === 0) return true;
    return places.some((place) => isNear(found[place], claimed[i]?.statistics?.mean, 1e-8));
  });
}
