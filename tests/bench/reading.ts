import { join } from "node:path";
import { cpuUsage } from "node:process";
import { openTable } from "../../lib/formats/read/mod.ts";
import { runPython } from "../peers/python.ts";
import { HERE, inFolder } from "./measure.ts";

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
    const script = join(HERE, "reading.py");
    const path = join(folder, "long.csv");
    await runPython([script, "make", path]);
    let ours = Infinity;
    let peer = Infinity;
    for (let round = 0; round < 2; round++) {
      ours = Math.min(ours, await cpuSecondsToRead(path));
      peer = Math.min(peer, Number(await runPython([script, "read", path])));
    }
    const work = "read 4 million lines of CSV";
    return [{ work, ours, peer, unit: "CPU s", ratio: peer / ours, bar: 1 }];
  });
}
