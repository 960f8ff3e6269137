import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { ignoringInputError } from "../../lib/config/fault.ts";
import { type Job, parseJson, toJson, type Value } from "../../lib/config/mod.ts";
import { jobsOf } from "../config/helpers.ts";
import { type RandomCase, randomCase } from "../config/random_configs.ts";
import { runPython } from "./python.ts";

const ACCEPTED = 1000;
const REFUSED = 300;

interface Trial extends RandomCase {
  seed: number;
  /** Undefined where we refuse the case. */
  jobs?: Job[];
}

/**
 * Hydra's own bugs, which docs/reference/hydra.md lists. Each tells from Hydra's answer that it
 * struck.
 */
const HYDRA_BUGS: ((theirs: string, trial: Trial) => boolean)[] = [
  // `~list.0` crashes.
  (theirs) => theirs.includes("list indices must be integers"),
  // `~group` misses a group that holds a list of options.
  (theirs, { files, overrides }) => {
    const group = /Could not delete '([^=']+)'. No match/.exec(theirs)?.[1].split("@")[0].split("/")
      .at(-1);
    return !!group &&
      new RegExp(`${group}(@\\S+)?(=|: )\\[`).test([...overrides, ...Object.values(files)].join());
  },
  // `+key` and `~key` resolve the value that they are about to drop.
  (theirs) =>
    /Error merging override [+~].* after (Interpolation|UnsupportedInterpolation)/.test(theirs),
  // What `oc.dict.values` gives cannot be replaced.
  (theirs) => theirs.includes("AnyNode is not a ListConfig"),
  // `hya.mul` repeats a list written in its arguments, but not one from the config.
  (theirs, { jobs }) =>
    theirs.includes("hya.mul:${n}") &&
    !!jobs?.some((job) => Array.isArray(ignoringInputError(() => job.get(["n"])))),
  // A sweep undoes `str()`.
  (_, { multirun, overrides }) => multirun && overrides.some((text) => text.includes("str(")),
  // A config merged at the top is changed in place, so its second use holds others' values.
  (_, { jobs }) =>
    !!jobs?.some(({ composition: { steps } }) =>
      steps.some((first, i) =>
        !first.package && steps.slice(i + 1).some(({ config }) => config === first.config)
      )
    ),
];

/** Random cases, as many that we accept and refuse as are asked for. */
function trials() {
  const accepted: Trial[] = [];
  const refused: Trial[] = [];
  for (let seed = 0; accepted.length < ACCEPTED; seed++) {
    const drawn = randomCase(seed);
    const { files, overrides, multirun } = drawn;
    const jobs = ignoringInputError(() => jobsOf(files, overrides, { multirun }));
    (jobs ? accepted : refused).push({ ...drawn, seed, jobs });
  }
  return [...accepted, ...refused.slice(0, REFUSED)];
}

/** What hydra_compose.py prints for a job. */
function outcome(job: Job): Value {
  const values = [...job.config.keys()].flatMap((key) =>
    ignoringInputError(() => [job.get([String(key)])!]) ?? ["<refused>"]
  );
  return [[...job.overrides], job.config, values];
}

Deno.test("random trees and overrides compose as in Hydra", async () => {
  const all = trials();
  const script = fileURLToPath(new URL("hydra_compose.py", import.meta.url));
  const input = JSON.stringify(
    all.map(({ files, overrides, multirun }) => ({ files, overrides, multirun })),
  );
  const answers = (await runPython([script], input)).trim().split("\n");
  assert.equal(answers.length, ACCEPTED + REFUSED);
  let excused = 0;
  const differences = all.flatMap((trial, i) => {
    const theirs = parseJson(answers[i]);
    const ours = trial.jobs && toJson(trial.jobs.map(outcome));
    if (ours === (typeof theirs === "string" ? undefined : toJson(theirs))) return [];
    if (!ours || !HYDRA_BUGS.some((struck) => struck(answers[i], trial))) {
      return [{ seed: trial.seed, overrides: trial.overrides, ours, theirs: answers[i] }];
    }
    excused++;
    return [];
  });
  console.log(`${all.length} cases, ${excused} of them struck by a bug of Hydra's`);
  assert.deepEqual(differences, []);
  assert.ok(excused < all.length * 0.03);
});
