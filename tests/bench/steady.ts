/** CPU time on one thread with start-up left out. Both sides stay open, and take short turns. */
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { allocateRows, Runner } from "../../lib/engine/runner.ts";
import { paced } from "../../lib/engine/steps.ts";
import { compiledOf } from "../support.ts";
import { median, PEER_ENV, type Result, ROUNDS, script } from "./measure.ts";

/** The seconds of a turn. They are short, so that a slow spell of the machine hits both sides. */
const TURN = 0.1;
const TURNS = 3 * ROUNDS;
/** In these seconds the kernel is optimised and memory is first touched. */
const WARM_UP = 0.25;

/** One side of a comparison: it works for about `seconds`, and gives the nanoseconds of a unit. */
export type Side = (seconds: number) => Promise<number>;

/** A script that serves costs, as `python/steady.py` says. */
export function openPeer(interpreter: string, name: string) {
  const child = new Deno.Command("env", {
    args: [...PEER_ENV, "PYTHONDONTWRITEBYTECODE=1", interpreter, script(name)],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const requests = child.stdin.getWriter();
  const answers = createInterface(Readable.fromWeb(child.stdout))[Symbol.asyncIterator]();
  return {
    side: (...args: unknown[]): Side => async (seconds) => {
      await requests.write(new TextEncoder().encode(`${JSON.stringify([seconds, ...args])}\n`));
      const { done, value } = await answers.next();
      if (done) throw new Error(`${name} failed`);
      return Number(value);
    },
    async [Symbol.asyncDispose]() {
      await requests.close();
      await child.status;
    },
  };
}

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A config's rows, made in this process. `row` times a row, and `value` a value of its first field. */
export async function openOurs(config: Record<string, unknown>) {
  const { program } = compiledOf(config);
  const runner = Runner.open(program, "cpu");
  const tile = allocateRows(program.fields, program.tileRows);
  let rows = 0;
  const row: Side = async (seconds) => {
    const first = rows;
    const start = cpuSeconds();
    while (cpuSeconds() - start < seconds) {
      await paced(runner.stepsToFill(rows, tile));
      rows += program.tileRows;
    }
    return (cpuSeconds() - start) * 1e9 / (rows - first);
  };
  await row(WARM_UP);
  const value: Side = async (seconds) =>
    await row(seconds) * program.tileRows / tile[0].data.length;
  return { row, value, [Symbol.dispose]: () => runner.close() };
}

/** The median cost of each side. */
export async function takeTurns(sides: Side[], turns = TURNS, seconds = TURN) {
  const costs = sides.map((): number[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, side] of sides.entries()) costs[i].push(await side(seconds));
  }
  return costs.map(median);
}

export function compared(work: string, [ours, peer]: number[], bar: number, unit = "ns"): Result {
  return { work, ours, peer, unit, ratio: peer / ours, bar };
}
