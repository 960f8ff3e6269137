/** Anomalies on the series of a 1 GB long Parquet file, against pandas a row group at a time. */
import { join } from "node:path";
import { faster, inFolder, ours, peer, type Result } from "../measure.ts";

const MOST_MEGABYTES = 400;

export default function (): Promise<Result[]> {
  return inFolder(async (folder) => {
    const [path, output, config] = ["in.parquet", "out.parquet", "faults.yaml"]
      .map((name) => join(folder, name));
    await peer("own_data.py", ["write", path]);
    const generator = {
      _target_: "datagen.Anomalies",
      generator: { _target_: "datagen.LoadSeries", path },
      anomalies: [{ kind: "mean", length: 50, offset: 3 }],
    };
    Deno.writeTextFileSync(config, JSON.stringify({ generator, output, manifest: false }));
    const mine = await ours([config]);
    const theirs = await peer("own_data.py", ["shift", path, output]);
    const work = `Anomalies on ${(Deno.statSync(path).size / 1e9).toFixed(2)} GB of Parquet`;
    const memory = (against: string, peer: number) => (
      {
        work: `${work}, ${against}`,
        ours: mine.megabytes,
        peer,
        unit: "MB",
        ratio: mine.megabytes / peer,
      }
    );
    return [
      { ...memory("against the limit", MOST_MEGABYTES), bar: 1, atMost: true },
      memory("against pandas", theirs.megabytes),
      faster(work, mine, theirs),
    ];
  });
}
