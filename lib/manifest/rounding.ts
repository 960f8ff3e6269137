/**
 * Tells rounding from a real change, where a file differs from its remake by more than the
 * tolerance. The job is run again with jitter in its last digits. A flipped count or a chaotic
 * series differs in the same places then, and by as much; another seed or parameter does not.
 */
import { pause } from "../engine/steps.ts";
import { type DataFile, openReader, recut } from "../formats/read/mod.ts";
import { makePlan, type Plan } from "../plan/plan.ts";
import { differences, TOLERANCE } from "../tensor/compare.ts";
import { sameShape, sizeOf, type Tensor } from "../tensor/tensor.ts";
import { rowsPerStep } from "./difference.ts";
import { labelDifference } from "./labels.ts";
import { remade } from "./remake.ts";

const TRIALS = 8;
/** Jitter explains a difference of up to this many times its own. */
const MARGIN = 4;
/** A row has parted from its course once jitter has moved this many of its values. */
const PARTED = 4;
/** Two runs do not part at the very same value. */
const LOOKAHEAD = 32;
/** With more values than this left unexplained by a trial, no other is made. */
const MAX_OPEN = 2 ** 24;
/** The share of a sealed file's rows that the trials may leave unexplained. */
const SEALED_SHARE = 1 / 16;

/** One field of a chunk of rows: in the file, made again, and made with jitter. */
type Versions = readonly [got: Tensor, want: Tensor, jittered: Tensor];

/** The places that are still unexplained, for each field of each chunk. */
type Open = Uint32Array[];

function gap(a: Tensor, b: Tensor, i: number): number {
  const isMissing = Boolean(a.mask?.[i]);
  if (isMissing !== Boolean(b.mask?.[i])) return Infinity;
  if (isMissing || Object.is(a.data[i], b.data[i])) return 0;
  const distance = Math.abs(Number(a.data[i]) - Number(b.data[i]));
  return Number.isNaN(distance) ? Infinity : distance;
}

function widthOf({ shape }: Tensor): number {
  return Math.max(1, sizeOf(shape.slice(1)));
}

/** Those of the ascending `places` at which jitter did not do what the file does. */
function unexplained(places: Uint32Array, [got, want, jittered]: Versions): Uint32Array {
  const width = widthOf(want);
  let greatest: number[] = [];
  let next = 0;
  let rowEnd = 0;
  return places.filter((place) => {
    if (place >= rowEnd) {
      next = place - place % width;
      rowEnd = next + width;
      greatest = Array<number>(PARTED).fill(0);
    }
    for (; next < Math.min(rowEnd, place + LOOKAHEAD); next++) {
      const moved = gap(jittered, want, next);
      if (moved > greatest[0]) greatest = greatest.with(0, moved).sort((a, b) => a - b);
    }
    return gap(got, want, place) > MARGIN * Math.max(greatest[0], gap(jittered, want, place));
  });
}

async function withFiles<T>(paths: string[], use: (files: DataFile[]) => Promise<T>): Promise<T> {
  const files: DataFile[] = [];
  try {
    for (const path of paths) files.push(await openReader(path));
    return await use(files);
  } finally {
    for (const file of files) file.close();
  }
}

/** Whether two files have the same shapes, ids, times and text. */
function areAligned(path: string, other: string): Promise<boolean> {
  return withFiles(
    [path, other],
    async ([a, b]) =>
      a.fields.length === b.fields.length && a.rows === b.rows &&
      a.fields.every(({ name, shape }, i) =>
        name === b.fields[i].name && sameShape(shape, b.fields[i].shape)
      ) && await labelDifference(a.labels, b.labels) === undefined,
  );
}

/** What a trial leaves of `open`, and the share of the rows in which that lies. */
async function narrowed(files: DataFile[], open?: Open): Promise<{ open?: Open; share: number }> {
  const readers = files.map((file) => recut(file, rowsPerStep(files[1])));
  const left: Open = [];
  let values = 0;
  let openRows = 0;
  let rows = 0;
  while (true) {
    const steps = await Promise.all(readers.map((reader) => reader.next()));
    if (steps.every(({ done }) => done)) return { open: left, share: openRows / rows };
    const [got, want, jittered] = steps.map(({ value }) => value);
    if (got?.rows !== want?.rows || jittered?.rows !== want?.rows) return { share: 1 };
    const marked = new Set<number>();
    for (const i of files[1].fields.keys()) {
      const versions: Versions = [got.tensors[i], want.tensors[i], jittered.tensors[i]];
      const before = open?.[left.length] ??
        Uint32Array.from(differences(versions[0], versions[1], TOLERANCE));
      const places = unexplained(before, versions);
      const width = widthOf(versions[1]);
      for (const place of places) marked.add(Math.floor(place / width));
      left.push(places);
      values += places.length;
    }
    if (values > MAX_OPEN) return { share: 1 };
    openRows += marked.size;
    rows += want.rows;
    await pause();
  }
}

/** Lends `use` the path of the plan's `index`-th file, made with jitter. That may break the run. */
async function withJitter<T>(
  { settings }: Plan,
  { index, trial, signal }: { index: number; trial: number; signal?: AbortSignal },
  use: (path: string) => Promise<T>,
): Promise<T | undefined> {
  let plan: Plan | undefined;
  try {
    plan = await makePlan(settings, `jitter:${trial}`, "");
    return await remade(plan, signal, (made) => use(made.files[index].path));
  } catch {
    signal?.throwIfAborted();
    return undefined;
  } finally {
    plan?.rows.close();
  }
}

/**
 * Whether rounding explains how the plan's `index`-th file differs from its remake `fresh`. A file
 * that `isSealed` is known to come from this config and input, and so needs less evidence.
 */
export async function isRounding(
  plan: Plan,
  { index, fresh, isSealed }: { index: number; fresh: string; isSealed: boolean },
  signal?: AbortSignal,
): Promise<boolean> {
  const { path } = plan.files[index];
  const isAligned = await areAligned(path, fresh);
  if (!isAligned && !isSealed) return false;
  let open: Open | undefined;
  for (let trial = 0; trial < TRIALS; trial++) {
    const verdict = await withJitter(plan, { index, trial, signal }, async (jittered) => {
      // Where floats decide the times or the lengths, it is enough that jitter moves those too.
      if (!await areAligned(jittered, fresh)) return isSealed || undefined;
      if (!isAligned) return undefined;
      const left = await withFiles([path, fresh, jittered], (files) => narrowed(files, open));
      open = left.open;
      if (!open) return false;
      return left.share <= (isSealed ? SEALED_SHARE : 0) || undefined;
    });
    if (verdict !== undefined) return verdict;
  }
  return false;
}
