/** The eager API beside batchtensor on torch, one thread each: a small call, and throughput. */
import { batchtensor } from "../../../lib/batch/mod.ts";
import { sizeOf, type Tensor } from "../../../lib/tensor/tensor.ts";
import { runPython } from "../../peers/python.ts";
import { type Result, script } from "../measure.ts";

interface Work {
  readonly name: string;
  readonly options?: object;
  readonly shape: number[];
  readonly calls: number;
  /** The fastest round counts, so the first, which compiles, does not. */
  readonly rounds: number;
}

const SMALL = { shape: [8, 16], calls: 1000, rounds: 7 };
const LARGE = { shape: [1000, 1000], calls: 1, rounds: 7 };

const WORKS: Work[] = [
  { name: "sum_along_seq", ...SMALL },
  { name: "slice_along_batch", options: { start: 2 }, ...SMALL },
  { name: "sort_along_seq", ...SMALL },
  ...[
    "sum_along_seq",
    "mean_along_batch",
    "amax_along_seq",
    "argmax_along_batch",
    "cumsum_along_seq",
    "cumprod_along_seq",
    "shuffle_along_batch",
    "sort_along_seq",
    "median_along_seq",
  ].map((name) => ({ name, ...LARGE })),
];

function seconds({ name, options, shape, calls, rounds }: Work) {
  const camel = name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  const call = batchtensor[camel as "sumAlongSeq"];
  const data = Float32Array.from({ length: sizeOf(shape) }, Math.random);
  const x: Tensor = { dtype: "float32", shape, data };
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    for (let i = 0; i < calls; i++) call(x, options);
    best = Math.min(best, performance.now() - start);
  }
  return best / calls / 1000;
}

/** `ratio` is the peer's time over ours: above 1, we are faster. */
export default async function (): Promise<Result[]> {
  const peers: number[] = JSON.parse(await runPython([script("eager.py")], JSON.stringify(WORKS)));
  return WORKS.map((work, i) => {
    const small = work.calls > 1;
    const scale = small ? 1e6 : 1e9 / sizeOf(work.shape);
    const [ours, peer] = [seconds(work) * scale, peers[i] * scale];
    const unit = small ? "µs a call" : "ns a value";
    return {
      work: `eager ${work.name}, ${work.shape.join(" x ")}`,
      ours,
      peer,
      unit,
      ratio: peer / ours,
    };
  });
}
