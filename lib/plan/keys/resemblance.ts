/** The run key that a name was probably meant to be. */
import { editDistance } from "../../errors.ts";
import { RUN_KEYS, type RunKey } from "./names.ts";

/** What other tools call the run keys, in lower case and without separators. */
const SYNONYMS: Partial<Record<RunKey, string>> = {
  generator: "gen",
  batch_size: `batch bs rows nrows numrows samples nsamples numsamples
    nseries numseries nexamples numexamples`,
  num_batches: "batches nbatches nbatch batchcount",
  seq_len: `len length seqlength sequencelen sequencelength serieslen serieslength
    steps nsteps numsteps timesteps ntimesteps numtimesteps periods`,
  size: "shape",
  seed: "randomseed randomstate rngseed",
  transforms: "transformer transformers transformation transformations",
  output: "out outfile outpath outputfile outputpath outputdir outdir filename",
  format: "fmt fileformat outputformat",
  compression: "compress codec",
  dtype: "datatype",
  columns: "cols",
  start: "startdate starttime",
  freq: "frequency",
  threads: "nthreads numthreads workers numworkers njobs",
};

/** Words in their own right that are one edit from a run key. */
const WORDS = /^(speed|seen|seek|send|shed|side|site|share|shared|sharp|stat|stars?|smart|free)$/;

function bare(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, "");
}

function isSlipFor(word: string, key: string): boolean {
  if (word.length < 4 || key.length < 4 || word[0] !== key[0] || WORDS.test(word)) return false;
  return editDistance(word, key) <= (key.length < 9 ? 1 : 2);
}

export function resembledKey(name: string): RunKey | undefined {
  const word = bare(name);
  // `seed2` and `output_a` are names beside the run key, and `_seed` is marked as the user's own.
  if (/^_|\d$|_.$/.test(name)) return undefined;
  return RUN_KEYS.find((key) => bare(key) === word) ??
    RUN_KEYS.find((key) => SYNONYMS[key]?.split(/\s+/).includes(word)) ??
    RUN_KEYS.find((key) => isSlipFor(word, bare(key)));
}
