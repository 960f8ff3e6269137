/** What runs on a node. */
import { messageOf, RunError } from "../../errors.ts";
import { sha256Of } from "../../manifest/checksum.ts";
import { jobsOf } from "../../manifest/jobs.ts";
import { Monitor } from "../../run/monitor.ts";
import type { RunOptions } from "../../run/options.ts";
import { reporting, warnerOf } from "../../run/report.ts";
import { readRuns } from "../../run/run.ts";
import { VERSION } from "../../version.ts";
import { writeFiles } from "../files.ts";
import { datasetOf, wholeOf } from "../parts/dataset.ts";
import { finish, rowsIn, writeShard } from "../parts/write.ts";
import { FILES, type Order } from "./order.ts";

/** Reads the order in `folder`, and moves to the folder from which it was submitted. */
export async function takeOrder(folder: string): Promise<Order> {
  let order: Order;
  try {
    order = JSON.parse(Deno.readTextFileSync(FILES.order(folder)));
    Deno.chdir(order.cwd);
  } catch (cause) {
    throw new RunError(`cannot start the task: ${messageOf(cause)}`, {
      hint: "the output and the working folder must be on a file system that the nodes share",
      cause,
    });
  }
  const changed = (what: string): RunError =>
    new RunError(`${what} has changed since the run was submitted`, { hint: "submit it again" });
  if (order.version !== VERSION) throw changed("datagen's version");
  for (const { path, sha256 } of order.plugins) {
    if (await sha256Of(path) !== sha256) throw changed(path);
  }
  return order;
}

/** Does the order's `index`-th unit. The task that makes a folder's last part writes its manifest. */
export async function runUnit(
  folder: string,
  order: Order,
  index: number,
  options: RunOptions,
): Promise<void> {
  const unit = order.units[index];
  if (!unit) throw new RunError(`the submission has no task ${index}`);
  const { job, shard } = unit;
  const file = FILES.config(folder, job);
  const text = Deno.readTextFileSync(file);
  const overrides = [`threads=${order.jobs[job].threads}`];
  const [run] = await readRuns(jobsOf({ file, text, overrides, configDir: null }));
  const { settings } = run;
  const { dataset: given } = order.jobs[job];
  const identity = { job, jobs: order.jobs.length, name: run.job.name };
  const monitor = new Monitor(identity, settings.callbacks, warnerOf(run, options));
  if (given === undefined || shard === undefined) {
    await writeFiles(run, monitor, options);
  } else {
    const whole = await wholeOf(run, given.shards);
    const dataset = datasetOf(run, whole, settings.output!, given);
    await reporting(run, monitor, () => {
      monitor.start(rowsIn(dataset, [shard]));
      return writeShard(dataset, shard, monitor, options.signal);
    });
    await finish(dataset, options.signal);
  }
  Deno.writeTextFileSync(FILES.done(folder, index), "");
}
