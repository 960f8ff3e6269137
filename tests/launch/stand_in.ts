/**
 * Stand-ins for Slurm's commands, which are alone on the PATH of the run that they serve. Each is a
 * shell script that leaves its arguments in a folder, and waits there for the test's answer.
 */
import { renameSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { finish, start } from "../cli/support.ts";
import { inFolder } from "../run/support.ts";
import { runUnit } from "../../lib/launch/slurm/task.ts";

const SCRIPT = `#!/bin/sh
call=\${0%/*}/calls/$$
printf '%s\\n' "\${0##*/}" "$@" >"$call.new"
/bin/mv "$call.new" "$call.asked"
until [ -e "$call.answer" ]; do /bin/sleep 0.01; done
. "$call.answer"
`;

export interface Task {
  id: string;
  name: string;
  cluster?: string;
  state: string;
  reason: string;
  /** The submission's folder, and the unit's number in it. */
  folder: string;
  unit: number;
}

const isLive = ({ state }: Task) => !/COMPLETED|CANCELLED/.test(state);

export function option(args: string[], name: string) {
  return args.find((arg) => arg.startsWith(`--${name}=`))?.slice(name.length + 3);
}

export class StandIn {
  readonly tasks: Task[] = [];
  readonly calls: string[][] = [];
  /** MaxSubmitJobs. */
  limit = Infinity;
  /** The cluster that sbatch picks. */
  cluster?: string;
  /** Gives what sbatch complains of, if anything. */
  refuse = (): string | undefined => undefined;
  /** What happens before each poll. */
  tick = (): unknown => this.runAll();
  #lastId = 100;

  constructor(readonly folder: string, readonly bin: string) {}

  get live() {
    return this.tasks.filter(isLive);
  }

  callsOf(program: string) {
    return this.calls.filter(([name]) => name === program);
  }

  /** Does the work of the tasks that are free to start. */
  async runAll() {
    for (const task of this.tasks.filter(({ reason }) => reason === "Priority").filter(isLive)) {
      const order = JSON.parse(Deno.readTextFileSync(join(task.folder, "order.json")));
      await runUnit(task.folder, order, task.unit, {});
      task.state = "COMPLETED";
    }
  }

  start(args: string[], ...variables: string[]) {
    return start(this.folder, args, ["env", `PATH=${this.bin}`, ...variables]);
  }

  run(args: string[], ...variables: string[]) {
    return finish(this.start(args, ...variables));
  }

  async answer([program, ...args]: string[]) {
    this.calls.push([program, ...args]);
    if (program === "scontrol") return "MaxArraySize = 1001";
    if (program === "sbatch") return args[0] === "--version" ? "slurm" : this.#sbatch(args);
    if (program === "squeue") await this.tick();
    const cluster = option(args, "clusters");
    const name = option(args, "name");
    const here = this.tasks.filter((task) =>
      cluster?.split(",").includes(task.cluster!) ?? !task.cluster
    );
    if (program === "scancel") {
      const picked = here.filter((task) => task.name === name || args.includes(task.id));
      for (const task of picked.filter(isLive)) task.state = "CANCELLED";
      return "";
    }
    const rows = here.filter((task) => name === undefined || task.name === name)
      .map(({ id, state, reason }) => `${id}|${state}|${reason}`);
    return [...cluster ? [`CLUSTER: ${cluster}`] : [], ...rows].join("\n");
  }

  #sbatch(args: string[]) {
    const size = Number(/^0-(\d+)/.exec(option(args, "array")!)![1]) + 1;
    const isFull = this.live.length + size > this.limit;
    const complaint = this.refuse() ?? (isFull ? "AssocMaxSubmitJobLimit" : undefined);
    if (complaint) throw new Error(`sbatch: error: ${complaint}`);
    this.#lastId += 1;
    const first = Number(args[args.findIndex((arg) => arg.endsWith("task.sh")) + 1]);
    for (let index = 0; index < size; index++) {
      this.tasks.push({
        id: `${this.#lastId}_${index}`,
        name: option(args, "job-name")!,
        cluster: this.cluster,
        state: "PENDING",
        reason: "Priority",
        folder: args.at(-1)!,
        unit: first + index,
      });
    }
    return this.cluster ? `${this.#lastId};${this.cluster}` : String(this.#lastId);
  }
}

async function serve(slurm: StandIn, signal: AbortSignal) {
  const calls = join(slurm.bin, "calls");
  while (!signal.aborted) {
    await sleep(10);
    for (const { name } of [...Deno.readDirSync(calls)]) {
      if (!name.endsWith(".asked")) continue;
      const asked = join(calls, name);
      const words = Deno.readTextFileSync(asked).trimEnd().split("\n");
      const script = await slurm.answer(words).then(
        (said) => `echo '${said}'`,
        (error) => `echo '${error.message.replaceAll("'", "")}' >&2; exit 1`,
      );
      Deno.writeTextFileSync(asked, script);
      renameSync(asked, asked.replace(/asked$/, "answer"));
    }
  }
}

/** Declares a test that has stand-ins, and a folder of its own. */
export function withStandIn(title: string, test: (slurm: StandIn) => Promise<void>) {
  Deno.test(title, () =>
    inFolder(async (top) => {
      const slurm = new StandIn(join(top, "work"), join(top, "bin"));
      Deno.mkdirSync(slurm.folder);
      Deno.mkdirSync(join(slurm.bin, "calls"), { recursive: true });
      for (const program of ["sbatch", "squeue", "scancel", "scontrol"]) {
        Deno.writeTextFileSync(join(slurm.bin, program), SCRIPT, { mode: 0o755 });
      }
      const stop = new AbortController();
      const served = serve(slurm, stop.signal);
      try {
        await test(slurm);
      } finally {
        stop.abort();
        await served;
      }
    }));
}
