/** Holds one file against its remake. */
import { type Plan, STDOUT } from "../plan/plan.ts";
import type { Written } from "../run/write.ts";
import { sha256Of } from "./checksum.ts";
import { hasClaimedMeans } from "./claims.ts";
import { findDifference } from "./difference.ts";
import { inputHash, inputPaths } from "./input.ts";
import type { Manifest } from "./read.ts";
import { isRounding } from "./rounding.ts";
import { editOf, type Origin } from "./seal.ts";
import { fieldsOf } from "./write.ts";

/** What was found of one data file. It is sound unless there is a `fault`. */
export interface Verdict {
  readonly path: string;
  readonly fault?: string;
  /** Set where it is sound, though not the same to the byte. */
  readonly remark?: string;
}

/** What a manifest of the job's config says of one file. */
export type Promised = Origin & Partial<Pick<Manifest, "fields" | "input_sha256">>;

/** The job's `index`-th file, and the files that were just `made`. */
export interface Remake {
  readonly plan: Plan;
  readonly made: Written;
  readonly index: number;
  readonly signal?: AbortSignal;
}

/** Whether rounding explains a difference past the tolerance, in a file that has its promised hash. */
async function isExcused(
  { plan, made, index, signal }: Remake,
  promised: Promised,
): Promise<boolean> {
  if (await editOf(promised) || inputPaths(plan).includes(STDOUT)) return false;
  if (promised.input_sha256 !== await inputHash(plan)) return false;
  const fresh = made.files[index].path;
  const isSealed = promised.seal !== undefined;
  if (!isSealed && promised.fields) {
    const files = { path: plan.files[index].path, fresh };
    if (!await hasClaimedMeans(files, promised.fields, fieldsOf(plan, made, index))) return false;
  }
  return await isRounding(plan, { index, fresh, isSealed }, signal);
}

/** A file that is not its remake to the byte passes only if it is the one that was `promised`. */
export async function judge(remake: Remake, promised?: Promised): Promise<Verdict> {
  const { plan, made, index } = remake;
  const { path, spec } = plan.files[index];
  const fresh = made.files[index];
  const sha256 = await sha256Of(path);
  const intact = sha256 === promised?.sha256;
  if (sha256 === fresh.digest.sha256) {
    return intact || !promised
      ? { path }
      : { path, fault: "its SHA-256 is not that in its manifest" };
  }
  const names = spec.format === "npy" ? [spec.fields[0].name] : [];
  const difference = await findDifference(path, fresh.path, names);
  if (!difference) {
    return intact
      ? { path, remark: "the same values, encoded differently" }
      : { path, fault: "its numbers are right, but its other bytes have changed" };
  }
  const { message, tolerable, unreadable } = difference;
  const isExact = plan.settings.isPortable && promised?.config.get("device") === "portable";
  if (!intact || isExact || unreadable || await editOf(promised) === "config") {
    return { path, fault: message };
  }
  if (tolerable) return { path, remark: `within the tolerance; ${message}` };
  return await isExcused(remake, promised)
    ? { path, remark: `it differs as rounding makes it; ${message}` }
    : { path, fault: message };
}
