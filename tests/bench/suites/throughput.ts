/** The suites that run the executable as a whole process. */
import { join } from "node:path";
import {
  EXECUTABLE,
  faster,
  geometricMean,
  inFolder,
  inTurn,
  measure,
  type Measured,
  median,
  ours,
  peer,
  piped,
  RELEASE_1,
  type Result,
  ROUNDS,
  ROWS,
  tunedPeer,
  VALUES,
  within,
  workload,
  WORKLOADS,
} from "../measure.ts";

const MOST_MEGABYTES = 250;

const underLimit = (name: string, { megabytes }: Measured) =>
  within(`${name}, against the limit`, megabytes, MOST_MEGABYTES, "MB", 1);

export async function workloads() {
  const times: Result[] = [];
  const peaks: Result[] = [];
  for (const name of WORKLOADS) {
    const [mine, theirs] = await inTurn(
      ROUNDS,
      () => ours(piped(name, ROWS)),
      () => tunedPeer("npy", name, ROWS, "-"),
    );
    times.push(faster(name, mine, theirs));
    peaks.push(underLimit(name, mine));
  }
  return [...times, geometricMean(times, 6), ...peaks];
}

/** The megabytes a second at which this disk takes bytes that cost nothing to make. */
function plainWrite(path: string) {
  const block = new Uint8Array(2 ** 21).fill(1);
  const began = performance.now();
  using file = Deno.createSync(path);
  for (let done = 0; done < 4 * VALUES;) done += file.writeSync(block);
  const rate = 4 * VALUES / (performance.now() - began) / 1e3;
  Deno.removeSync(path);
  return rate;
}

/** A run in an empty folder, since replacing a file would time its removal too. */
function toFile(executable: string, name: string, ...more: string[]) {
  return inFolder((folder) =>
    measure([executable, "run", workload(name), `output=${join(folder, "out.npy")}`, ...more])
  );
}

export async function disk() {
  const rate = ({ seconds }: Measured) => 4 * VALUES / seconds / 1e6;
  const compared = (work: string, ours: number, peer: number): Result => (
    { work, ours, peer, unit: "MB/s", ratio: ours / peer }
  );
  const bare = (name: string) => () =>
    toFile(EXECUTABLE, name, `batch_size=${ROWS}`, "manifest=false");
  const plain = await inFolder((folder) =>
    Promise.resolve(median(Array.from({ length: ROUNDS }, () => plainWrite(join(folder, "out")))))
  );
  const [theirs, withManifest, ...mine] = await inTurn(
    ROUNDS,
    () => inFolder((folder) => tunedPeer("npy", "sine", ROWS, join(folder, "out.npy"))),
    () => toFile(EXECUTABLE, "sine", `batch_size=${ROWS}`),
    ...WORKLOADS.map(bare),
  );
  return [
    ...WORKLOADS.map((name, i) => compared(`${name}, against a plain write`, rate(mine[i]), plain)),
    compared("sine, against startorch", rate(mine[WORKLOADS.indexOf("sine")]), rate(theirs)),
    compared("sine with its manifest, against startorch", rate(withManifest), rate(theirs)),
  ];
}

/** `sine` to a file with its manifest, in bulk and as a fixture. */
export async function release1() {
  if (!RELEASE_1) return [];
  const sides = (...args: string[]) =>
    [EXECUTABLE, RELEASE_1!].map((executable) => () => toFile(executable, "sine", ...args));
  // The first run of a build unpacks it.
  await inTurn(1, ...sides());
  const [bulk, releasedBulk] = await inTurn(ROUNDS, ...sides(`batch_size=${ROWS}`));
  const [small, releasedSmall] = await inTurn(7 * ROUNDS, ...sides());
  return [
    faster("sine with its manifest, against release 1", bulk, releasedBulk, 2),
    faster("64 rows, against release 1", small, releasedSmall, 1),
  ];
}

export function fixture() {
  return inFolder(async (folder): Promise<Result[]> => {
    const out = `output=${join(folder, "one.npy")}`;
    const [one, theirs, sweep] = await inTurn(
      ROUNDS,
      () => ours([workload("sine"), out]),
      () => peer("fixture.py", [`+${out}`, `hydra.run.dir=${folder}`]),
      () => ours([workload("sine"), "-m", "seed=range(100)", `output=${folder}/\${seed}.npy`]),
    );
    return [
      faster("64 rows, against a Hydra script", one, theirs, 10),
      within("a sweep of 100, against one", sweep.seconds, one.seconds, "s", 10),
    ];
  });
}

export function parquet() {
  return Array.fromAsync(["long", "series"], async (layout) => {
    const [mine, theirs] = await inTurn(
      ROUNDS,
      () => ours(piped("sine", ROWS, "format=parquet", `layout=${layout}`)),
      () => tunedPeer(layout, "sine", ROWS, "-"),
    );
    return faster(`sine, ${layout} layout, snappy`, mine, theirs, 1.5);
  });
}

export async function memory() {
  const results: Result[] = [];
  for (const format of ["npy", "npz", "parquet", "arrow", "csv", "jsonl"]) {
    // Text is slower to write, and reaches its peak as early.
    const rows = ["csv", "jsonl"].includes(format) ? ROWS / 32 : ROWS / 2;
    const usual = await ours(piped("sine", rows, `format=${format}`));
    const tenfold = await ours(piped("sine", 10 * rows, `format=${format}`));
    const work = `${format}, ten times the rows against a tenth`;
    results.push(underLimit(format, tenfold));
    results.push(within(work, tenfold.megabytes, usual.megabytes, "MB", 1.2));
  }
  return results;
}

/** The run as two processes at once, a shard each. */
function inTwoProcesses(args: string[]) {
  const script = '"$@" shard=0/2 & "$@" shard=1/2 && wait $!';
  return measure(["sh", "-c", script, "sh", EXECUTABLE, "run", ...args]);
}

export async function threads() {
  const results: Result[] = [];
  for (const [rows, size] of [[ROWS, "2^28"], [4 * ROWS, "2^30"]] as const) {
    const [two, one, apart] = await inTurn(
      ROUNDS,
      () => ours(piped("sine", rows, "threads=2")),
      () => ours(piped("sine", rows, "threads=1")),
      () => inTwoProcesses(piped("sine", rows, "threads=1")),
    );
    results.push(faster(`sine at ${size} values, two threads against one`, two, one, 1.7));
    results.push(faster(`sine at ${size} values, two processes against one`, apart, one));
  }
  return results;
}
