/** The fix for an error whose cause lies at another key than the one that it names. */
import type { Job } from "../../config/mod.ts";
import type { DatagenError } from "../../errors.ts";
import { RUN_KEYS, type RunKey } from "./names.ts";
import { resembledKey } from "./resemblance.ts";
import { slipsOf } from "./slips.ts";

function forUnknownParameter(job: Job, { details }: DatagenError): string | undefined {
  const { key = [], hint } = details;
  const name = String(key.at(-1));
  const isAtRoot = key.length === 2 && job.composition.tree.root.child("_target_") !== undefined;
  if (isAtRoot && name === "generator") {
    return "indent _target_ and its parameters by two spaces, so that they lie under generator:";
  }
  if (RUN_KEYS.includes(name as RunKey) && name !== "generator") {
    const move = `${name} is a run key: move it to the top level, with no indent`;
    return hint ? `${hint}\n  ${move}` : move;
  }
  const meant = isAtRoot && !hint?.startsWith("did you mean") && resembledKey(name);
  return meant ? `did you mean ${meant}?` : undefined;
}

function forMissingKey(job: Job, key: unknown): string | undefined {
  const slip = slipsOf(job).find(({ meant }) => meant === key);
  if (slip) return `rename ${slip.name} to ${slip.meant}`;
  const names = [...job.composition.tree.root.keys()];
  const target = key === "generator" && names.find((name) => /^_*target_*$/i.test(name));
  return target ? `rename ${target} to _target_, with one underscore on each side` : undefined;
}

export function adviceFor(job: Job, error: DatagenError): string | undefined {
  const { reason, details: { key = [] } } = error;
  if (reason.startsWith("unknown parameter")) return forUnknownParameter(job, error);
  const isMissing = key.length === 1 && reason.startsWith("is required");
  return isMissing ? forMissingKey(job, key[0]) : undefined;
}
