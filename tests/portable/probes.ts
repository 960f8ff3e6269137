/** Checksums of what the small golden entries do not reach. Every CPU must give the same ones. */
import { join } from "node:path";
import { FORMAT_NAMES } from "../../lib/formats/mod.ts";
import { bytesOf } from "../../lib/tensor/dtype.ts";
import { powerOf } from "../../lib/tensor/power.ts";
import { run } from "../../mod.ts";
import { hashOf, hashOfTensors } from "../golden/checksums.ts";
import { configIn } from "../run/support.ts";
import { FLOAT_TYPES, operatorResults } from "./operators.ts";

/** The functions with which tables are made while tracing. `atan`, `tanh` and `**` are not alike. */
const { sin, cos, tan, exp, expm1, log, log1p, log2, sinh, asinh, hypot } = Math;
const FUNCTIONS = { sin, cos, tan, exp, expm1, log, log1p, log2, sinh, asinh };

const TABLE = `
_target_: datagen.Formula
batch_size: 6
seq_len: 700
start: "2024-01-01"
fields:
  sales: poisson(exp(2 + sin(t / 9)))
  level: cumsum(normal(0, 1))
  root: sqrt(level)
`;

function functionSums() {
  const x = new Float64Array(20000).map((_, i) => (i % 2 ? 1e-4 : 3e-2) * (i - 5000.37));
  const all = {
    ...FUNCTIONS,
    square: (x: number) => x ** 2,
    power: (x: number) => powerOf(x, 1.37),
    hypot: (x: number) => hypot(x, 1.3),
  };
  return Object.entries(all).map(([name, f]) => [name, hashOf([bytesOf(x.map((x) => f(x) || 0))])]);
}

async function operatorSums() {
  const sums: string[][] = [];
  for (const dtype of FLOAT_TYPES) {
    const { edges, ordinary } = await operatorResults(dtype, "portable");
    for (const name of Object.keys(edges)) {
      sums.push([`${dtype} ${name}`, hashOfTensors([edges[name], ordinary[name]])]);
    }
  }
  return sums;
}

/** Whole files and their manifests, in every format, compressed wherever that can be. */
async function fileSums(folder: string) {
  const config = configIn(folder, TABLE);
  const codecs: Record<string, string> = { npz: "deflate", parquet: "zstd", arrow: "zstd" };
  const sums: string[][] = [];
  for (const format of FORMAT_NAMES) {
    const overrides = ["device=portable", "threads=1", `output=${join(folder, `x.${format}`)}`];
    if (format in codecs) overrides.push(`compression=${codecs[format]}`);
    const paths = (await run(config, overrides)).flatMap((path) => [path, `${path}.manifest.json`]);
    sums.push([format, hashOf(paths.map((path) => Deno.readFileSync(path)))]);
  }
  return sums;
}

export async function probeSums(folder: string): Promise<Record<string, string>> {
  return Object.fromEntries([
    ...functionSums(),
    ...await operatorSums(),
    ...await fileSums(folder),
  ]);
}
