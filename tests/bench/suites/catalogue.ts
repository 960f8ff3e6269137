/**
 * Examples, choices and drawn periods against startorch, and the configs of `conf/` against release 1.
 * All are in CPU time on one thread, with start-up left out.
 */
import { join } from "node:path";
import { python } from "../../peers/python.ts";
import { EXECUTABLE, HERE, measure, RELEASE_1, type Result, ROUNDS, SEQ_LEN } from "../measure.ts";
import { compared, openOurs, openPeer, takeTurns } from "../steady.ts";

const example = (name: string, params: object, batch_size = 2 ** 16) => (
  { generator: { _target_: `startorch.example.${name}ExampleGenerator`, ...params }, batch_size }
);
const sequence = (name: string, params = {}) => (
  { _target_: `startorch.sequence.${name}`, ...params }
);
const series = (generator: object) => ({ generator, batch_size: 256, seq_len: SEQ_LEN });

function choice(length: number) {
  const branch = (i: number) =>
    i % 2 ? sequence("RandNormal", { mean: i }) : sequence("RandUniform", { high: i + 1 });
  const sequences = Array.from({ length }, (_, i) => ({ weight: 1, generator: branch(i) }));
  return series(sequence("MultinomialChoice", { sequences }));
}

/** Both sides have the same batches, which decide what is shuffled and what is drawn once. */
const CASES = {
  "Moons": example("MoonsClassification", { noise_std: 0.1 }),
  "Moons without noise": example("MoonsClassification", {}),
  "Circles": example("CirclesClassification", { noise_std: 0.1 }),
  "Blobs": example("BlobsClassification", { _init_: "create_uniform_centers" }),
  "Linear regression": example("LinearRegression", { _init_: "create_uniform_weights" }, 4096),
  "Friedman 1": example("Friedman1Regression", {}, 2 ** 14),
  "Friedman 3": example("Friedman3Regression", {}, 2 ** 14),
  "A choice of 20": choice(20),
  "A choice of 100": choice(100),
  "A drawn period": series(sequence("Periodic", {
    sequence: sequence("RandUniform"),
    period: { _target_: "startorch.tensor.RandInt", low: 2, high: 200 },
  })),
};

/** The batches of each config that take release 1 a few seconds. */
const BATCHES = { retail_demand: 100, sensor_anomalies: 250, pretraining_mix: 10 };

/** Takes configs by the names of their work. */
export async function againstStartorch(cases: Record<string, Record<string, unknown>> = CASES) {
  await using peer = openPeer(python(), "catalogue.py");
  return await Array.fromAsync(Object.entries(cases), async ([work, config]) => {
    using ours = await openOurs(config);
    return compared(`${work}, a row`, await takeTurns([ours.row, peer.side(config)]), 1);
  });
}

/** The CPU seconds that `batches` more batches take, through to the bytes of an Arrow file. */
async function bulkSeconds(executable: string, name: string, batches: number) {
  const config = join(HERE, `../../conf/${name}.yaml`);
  const args = ["threads=1", "device=cpu", "output=-", "format=arrow", "layout=series"];
  const run = (count: number) =>
    measure([executable, "run", config, ...args, `num_batches=${count}`]);
  return (await run(batches + 1)).cpuSeconds - (await run(1)).cpuSeconds;
}

export async function againstRelease1(rounds = ROUNDS, executable = EXECUTABLE): Promise<Result[]> {
  const release = RELEASE_1;
  if (!release) return [];
  return await Array.fromAsync(Object.entries(BATCHES), async ([name, batches]) => {
    const sides = [executable, release].map((side) => () => bulkSeconds(side, name, batches));
    return compared(`${name}, ${batches} batches`, await takeTurns(sides, rounds), 2, "s");
  });
}

export default async function (): Promise<Result[]> {
  return [...await againstStartorch(), ...await againstRelease1()];
}
