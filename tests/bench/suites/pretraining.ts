/** conf/pretraining.yaml against synforecast's pool: how quickly it comes, and what it teaches. */
import { join } from "node:path";
import { runModels, runPython } from "../../peers/python.ts";
import { HERE, inFolder, ours, type Result, script } from "../measure.ts";

const CONFIG = join(HERE, "../../conf/pretraining.yaml");
/** The scorer and the rival's corpus come from the `shared` folder beside the checkout. */
const USEFULNESS = join(HERE, "../../../shared/usefulness");
const SERIES = 8192;
const STEPS = 512;
/** Ours is timed as a whole process, so it makes enough batches to hide its start. */
const BATCHES = 8;

function write(output: string, batches: number) {
  const shape = [`batch_size=${SERIES}`, `seq_len=${STEPS}`, `num_batches=${batches}`];
  return ours([CONFIG, ...shape, "threads=1", `output=${output}`]);
}

export async function speed(): Promise<Result[]> {
  const { cpuSeconds } = await inFolder((folder) => write(join(folder, "ours.npy"), BATCHES));
  const mine = BATCHES * SERIES / cpuSeconds;
  const peer = Number(await runModels([script("pretraining.py"), `${SERIES}`, `${STEPS}`]));
  const work = `pretraining.yaml, ${STEPS} steps`;
  return [{ work, ours: mine, peer, unit: "series/s", ratio: mine / peer, bar: 5 }];
}

async function scoreOf(corpus: string) {
  const printed = await runPython([join(USEFULNESS, "score.py"), corpus]);
  return Number(printed.slice(corpus.length + 1).split("(")[0]);
}

export function usefulness(): Promise<Result[]> {
  return inFolder(async (folder) => {
    const [corpus, pool] = ["ours.npy", "pool.npy"].map((name) => join(folder, name));
    await write(corpus, 1);
    await runModels([join(USEFULNESS, "rival.py"), pool, `${SERIES}`, `${STEPS}`]);
    const mine = await scoreOf(corpus);
    const against = (work: string, peer: number, bar: number) => (
      { work, ours: mine, peer, unit: "", ratio: mine / peer, bar, atMost: true }
    );
    return [
      against("Error, against the seasonal naive forecast", 1, 0.8),
      against("Error, against training on synforecast's pool", await scoreOf(pool), 0.85),
    ];
  });
}
