import { join } from "node:path";
import { cpuUsage } from "node:process";
import { openTable } from "../../../lib/formats/read/mod.ts";
import { runPython } from "../../peers/python.ts";
import { inFolder, median, ROUNDS, script } from "../measure.ts";

async function cpuSecondsToRead(path: string) {
  const start = cpuUsage();
  const table = await openTable(path);
  let rows = 0;
  for await (const [first] of table.batches(table.columns)) rows += first.shape[0];
  table.close();
  if (rows !== table.length) throw new Error(`Read ${rows} of ${table.length} lines`);
  const { user, system } = cpuUsage(start);
  return (user + system) / 1e6;
}

/** Reads every column of a long table of ids, times and two numbers, in-process on both sides. */
export default function benchmark() {
  return inFolder(async (folder) => {
    const path = join(folder, "long.csv");
    await runPython([script("reading.py"), "make", path]);
    const mine: number[] = [];
    const theirs: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      mine.push(await cpuSecondsToRead(path));
      theirs.push(Number(await runPython([script("reading.py"), "read", path])));
    }
    const [ours, peer] = [mine, theirs].map(median);
    const work = "read 4 million lines of CSV";
    return [{ work, ours, peer, unit: "CPU s", ratio: peer / ours, bar: 1 }];
  });
}
