/** The suites that run the executable as a whole process. */
import { join } from "node:path";
import {
  faster,
  inFolder,
  inTurn,
  inTwoProcesses,
  type Measured,
  ours,
  peer,
  type Result,
  ROWS,
  SEQ_LEN,
  tunedPeer,
  VALUES,
  workload,
} from "./measure.ts";

const WORKLOADS = [
  "uniform",
  "normal",
  "truncated",
  "wiener",
  "sine",
  "periodic",
  "autoregressive",
];

const piped = (
  name: string,
  rows: number,
  ...more: string[]
) => [workload(name), `batch_size=${rows}`, "output=-", ...more];

export async function workloads() {
  const whole: Result[] = [];
  const steady: Result[] = [];
  for (const name of WORKLOADS) {
    const [mine, start, theirs] = await inTurn(
      3,
      () => ours(piped(name, ROWS), 1),
      () => ours(piped(name, 1), 1),
      () => tunedPeer("npy", name, ROWS, "-"),
    );
    whole.push(faster(name, mine, theirs, 1.5));
    const [a, b] = [mine.seconds - start.seconds, Number(theirs.stderr)].map((seconds) =>
      VALUES / seconds / 1e6
    );
    steady.push({
      work: `${name}, without start-up`,
      ours: a,
      peer: b,
      unit: "M values/s",
      ratio: a / b,
    });
  }
  const mean = (key: "ours" | "peer" | "ratio") =>
    whole.reduce((all, result) => all * result[key], 1) ** (1 / whole.length);
  return [...whole, {
    work: "geometric mean",
    ours: mean("ours"),
    peer: mean("peer"),
    unit: "s",
    ratio: mean("ratio"),
    bar: 3,
  }, ...steady];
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

export function disk() {
  return inFolder(async (folder) => {
    const out = join(folder, "out.npy");
    const results: Result[] = [];
    // Replacing a file would time its removal too.
    const rate = async (run: () => Promise<Measured>) => {
      const [{ seconds }] = await inTurn(3, () => run().finally(() => Deno.remove(out)));
      return 4 * VALUES / seconds / 1e6;
    };
    const compare = (work: string, a: number, b: number) =>
      results.push({ work, ours: a, peer: b, unit: "MB/s", ratio: a / b });
    const toDisk = (name: string, ...more: string[]) =>
      rate(() => ours([workload(name), `batch_size=${ROWS}`, `output=${out}`, ...more], 1));
    const plain = Math.max(...Array.from({ length: 3 }, () => plainWrite(out)));
    for (const name of WORKLOADS) {
      compare(`${name}, against a plain write`, await toDisk(name, "manifest=false"), plain);
    }
    const theirs = await rate(() => tunedPeer("npy", "sine", ROWS, out));
    compare("sine, against startorch", await toDisk("sine", "manifest=false"), theirs);
    compare("sine with its manifest, against startorch", await toDisk("sine"), theirs);
    return results;
  });
}

export function fixture() {
  return inFolder(async (folder): Promise<Result[]> => {
    const out = `output=${join(folder, "one.npy")}`;
    const one = await ours([workload("sine"), out], 9);
    const theirs = await peer("fixture.py", [`+${out}`, `hydra.run.dir=${folder}`], 3);
    const sweep = await ours([
      workload("sine"),
      "-m",
      "seed=range(100)",
      `output=${folder}/\${seed}.npy`,
    ]);
    return [
      faster("64 rows, against a Hydra script", one, theirs, 10),
      {
        work: "a sweep of 100, against one",
        ours: sweep.seconds,
        peer: one.seconds,
        unit: "s",
        ratio: sweep.seconds / one.seconds,
        bar: 10,
        atMost: true,
      },
    ];
  });
}

export async function parquet() {
  const results: Result[] = [];
  for (const layout of ["long", "series"]) {
    const mine = await ours(piped("sine", ROWS, "format=parquet", `layout=${layout}`));
    results.push(
      faster(
        `sine, ${layout} layout, snappy`,
        mine,
        await tunedPeer(layout, "sine", ROWS, "-"),
        1.5,
      ),
    );
  }
  return results;
}

export async function memory() {
  const results: Result[] = [];
  for (const format of ["npy", "npz", "parquet", "arrow", "csv", "jsonl"]) {
    // Text is slower to write, and reaches its peak as early.
    const rows = ["csv", "jsonl"].includes(format) ? ROWS / 16 : ROWS;
    const peak = async (count: number) =>
      (await ours(piped("sine", count, `format=${format}`), 1)).megabytes;
    const [usual, tenfold] = [await peak(rows), await peak(10 * rows)];
    results.push(
      {
        work: `${format}, against the limit`,
        ours: usual,
        peer: 400,
        unit: "MB",
        ratio: usual / 400,
        bar: 1,
        atMost: true,
      },
      {
        work: `${format}, ten times the rows against that`,
        ours: tenfold,
        peer: usual,
        unit: "MB",
        ratio: tenfold / usual,
        bar: 1.2,
        atMost: true,
      },
    );
  }
  return results;
}

export async function threads() {
  const results: Result[] = [];
  for (const [rows, size] of [[ROWS, "2^28"], [4 * ROWS, "2^30"]] as const) {
    const [two, one, apart] = await inTurn(
      5,
      () => ours(piped("sine", rows, "threads=2"), 1),
      () => ours(piped("sine", rows, "threads=1"), 1),
      () => inTwoProcesses(piped("sine", rows, "threads=1")),
    );
    results.push(faster(`sine at ${size} values, two threads against one`, two, one, 1.7));
    results.push(faster(`sine at ${size} values, two processes against one`, apart, one));
  }
  return results;
}

/** A workload with 16 features: every sampler and range in it gets a `feature_size`. */
function widened(name: string, folder: string) {
  const path = join(folder, `${name}.yaml`);
  const leaf = /(_target_: startorch\.sequence\.(Rand\w+|Arange))/g;
  Deno.writeTextFileSync(
    path,
    Deno.readTextFileSync(workload(name)).replace(leaf, "$1, feature_size: 16"),
  );
  return path;
}

export function shapes() {
  return inFolder(async (folder) => {
    const results: Result[] = [];
    for (const name of WORKLOADS) {
      const usual = await ours(piped(name, ROWS), 2);
      const others = {
        "seq_len 8": piped(name, VALUES / 8, "seq_len=8"),
        "seq_len 10^6": piped(name, Math.round(VALUES / 1e6), "seq_len=1000000"),
        "batch_size 1": piped(name, 1, `num_batches=${VALUES / SEQ_LEN}`),
        // A Wiener process has one feature.
        ...name !== "wiener" &&
          { "16 features": piped(name, ROWS / 16).with(0, widened(name, folder)) },
      };
      for (const [shape, args] of Object.entries(others)) {
        const { seconds } = await ours(args, 1);
        results.push({
          work: `${name}, ${shape}`,
          ours: seconds,
          peer: usual.seconds,
          unit: "s",
          ratio: seconds / usual.seconds,
          bar: 3,
          atMost: true,
        });
      }
    }
    return results;
  });
}
