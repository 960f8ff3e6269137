/** Writes a plan's long table to a pipe in order of time, at a steady rate. */
import { Arena } from "../engine/arena.ts";
import { InputError } from "../errors.ts";
import type { Chunk } from "../formats/mod.ts";
import { rowBytes } from "../formats/spec.ts";
import { linesByMoment } from "../formats/table/by_line.ts";
import { tableOf } from "../formats/table/layout.ts";
import { formatBytes, requireMemory } from "../plan/capacity.ts";
import type { Plan } from "../plan/plan.ts";
import { nonFiniteTallies } from "../tensor/non_finite.ts";
import { sliceRows } from "../tensor/tensor.ts";
import { spellTally } from "../warnings.ts";
import type { Monitor } from "./monitor.ts";
import { Outputs } from "./outputs.ts";
import { Pace } from "./pace.ts";
import { Staging } from "./staging.ts";
import { requireRoom } from "./write.ts";

/** The most lines in one write, unless a single step has more. */
const MOST_LINES = 2 ** 16;
const FEED_FORMATS = ["csv", "jsonl", "arrow"];
/** A feed that holds more bytes than this says so. */
const MUCH_MEMORY = 250e6;
const LENGTH_HINT = "seq_len sets the steps of a feed, and batch_size its series";

function requireFeed({ files: [{ spec }], rows, end, settings }: Plan): void {
  const refuse = (key: string, reason: string, hint: string): never => {
    throw new InputError(reason, { key: [key], hint });
  };
  if (!spec.piped) refuse("output", "must be a pipe, as --rate is given", "use output=- or a FIFO");
  if (!FEED_FORMATS.includes(spec.format)) {
    refuse(
      "format",
      `${spec.format} cannot be fed a step at a time`,
      `use ${FEED_FORMATS.join(", ")}`,
    );
  }
  if (spec.layout !== "long") refuse("layout", "has no line for each step", "use layout=long");
  if (settings.until) refuse("until", "cannot go with --rate", LENGTH_HINT);
  if (rows.timed && end === Infinity) {
    refuse("num_batches", "must give a known number of series for --rate", LENGTH_HINT);
  }
}

/** A step may follow from all those before it, so a series can only be made whole. */
function checkMemory({ rows, first, end }: Plan, monitor: Monitor): void {
  const bytes = (end - first) * rowBytes({ fields: [...rows.fields, ...rows.index.columns] });
  const hint = `${LENGTH_HINT}; without --rate, any number of series can be streamed`;
  requireMemory(bytes, "the feed", hint);
  if (bytes <= MUCH_MEMORY) return;
  const size = formatBytes(bytes);
  monitor.warn({ reason: `--rate first makes all its series, and holds ${size} in memory`, hint });
}

/** All the series at once, as every step needs them. Rows with no time axis are steps, and stream. */
async function* piecesOf({ rows, first, end }: Plan, monitor: Monitor): AsyncGenerator<Chunk> {
  let firstRow = first;
  for await (const read of rows.read(first, rows.timed ? Math.max(1, end - first) : MOST_LINES)) {
    const count = Math.min(read[0].shape[0], end - firstRow);
    const all = read.map((tensor) => sliceRows(tensor, 0, count));
    const tensors = all.slice(0, rows.fields.length);
    monitor.tallies.add([...rows.tallies.take(), ...nonFiniteTallies(rows.fields, tensors, [])]);
    // A feed is more often stopped than finished, so its warnings cannot wait.
    for (const tally of firstRow === first ? monitor.tallies.take() : []) {
      monitor.warn(spellTally(tally));
    }
    yield { firstRow, rows: count, tensors, index: all.slice(tensors.length) };
    monitor.advance(count, rows, []);
    firstRow += count;
    if (firstRow >= end) return;
  }
}

function* oneByOne(lines: number): Generator<Uint32Array> {
  for (let line = 0; line < lines; line++) yield Uint32Array.of(line);
}

function joined(lists: readonly Uint32Array[]): Uint32Array {
  const all = new Uint32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let next = 0;
  for (const list of lists) {
    all.set(list, next);
    next += list.length;
  }
  return all;
}

/** `rate` is in steps a second. */
export async function feedPlan(plan: Plan, rate: number, monitor: Monitor): Promise<void> {
  requireFeed(plan);
  requireRoom(plan, plan.output);
  const { format, output: path, rows: { timed, index } } = plan;
  const table = tableOf(plan.files[0].spec);
  const spec = { ...plan.files[0].spec, byLine: true };
  const encode = await format.encoder(spec);
  if (timed) checkMemory(plan, monitor);
  monitor.start(spec.rows);

  using staging = new Staging();
  using outputs = new Outputs();
  const pace = new Pace(rate);
  const arena = new Arena();
  for await (const whole of piecesOf(plan, monitor)) {
    if (!outputs.isOpen) {
      await outputs.open({ ...plan, files: [{ path, spec }] }, {
        staging,
        measure: false,
        monitor,
      });
    }
    const moments = timed ? linesByMoment(table, whole, index) : oneByOne(whole.rows);
    const most = timed ? Math.ceil(MOST_LINES / whole.rows) : MOST_LINES;
    for await (const due of pace.groups(moments, most)) {
      const numbers = joined(due);
      if (numbers.length === 0) continue;
      arena.reset();
      const chunk = {
        firstRow: 0,
        rows: numbers.length,
        tensors: [],
        lines: { of: whole, numbers },
      };
      await outputs.write([encode(chunk, arena)]);
    }
  }
  await outputs.finish();
}
