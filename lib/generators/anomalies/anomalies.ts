import * as z from "zod";
import { bounds, concat, full, iota, type Sym } from "../../graph/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { byKind, count, fraction, natural, Sequence } from "../params.ts";
import { rowIntegerOf, type Varying, varying } from "../varying.ts";
import { KINDS } from "./kinds.ts";
import { place, type Span, THIRDS, type Wish } from "./placement.ts";
import { summarize, type Summary, Window } from "./window.ts";

type Entry = Wish & Record<string, unknown> & {
  readonly kind: string;
  readonly channel?: Varying | null;
  readonly ramp: number;
};

function entrySchema(): z.ZodType<Entry> {
  const common = {
    length: varying(count),
    position: z.union(
      [natural, Sequence, z.string().pipe(z.enum(THIRDS))],
      `expected a step, a sequence generator or one of ${THIRDS.join(", ")}`,
    ).nullish().describe(`its first step, or one of ${THIRDS.join(", ")}; random by default`),
    probability: fraction.default(1).describe("that a row has it"),
    channel: varying(natural).nullish().describe("the only feature to change, from 0"),
    ramp: natural.default(0).describe("the steps over which it fades in"),
  };
  const kinds = Object.entries(KINDS)
    .map(([name, kind]) => [name, { ...common, ...kind.params() }]);
  return byKind<Entry>("anomaly", Object.fromEntries(kinds));
}

/** bool `[rows, 1, channels]`, or true for all. */
function channelsOf(at: Frame, entry: Entry, index: number, channels: number): Sym {
  const given = entry.channel ?? (KINDS[entry.kind].oneChannel ? 0 : undefined);
  if (given === undefined) return full([], true);
  const channel = rowIntegerOf(at, given);
  const key = ["anomalies", index, "channel"];
  at.require(channel.ge(0).and(channel.lt(channels)), key, `must be from 0 to ${channels - 1}`);
  return iota(channels, 2).eq(channel.toRank(3));
}

/** `series` with one more anomaly, and where that is. */
function inject(
  at: Frame,
  series: Sym,
  clean: Summary,
  { entry, index, span }: { entry: Entry; index: number; span: Span },
): { series: Sym; inside: Sym } {
  const [start, length, present] = [span.start, span.length, span.present].map((x) => x.toRank(3));
  const room = at.with({ shape: [bounds(length)[1]] });
  const window = new Window(room, ["anomalies", index], series, clean, start, length);
  let changed = KINDS[entry.kind].alter(entry, window);
  if (entry.ramp) {
    const weight = window.fadeIn(entry.ramp);
    const { values } = window;
    changed = weight.lt(1).where(changed.sub(values).mul(weight).add(values), changed);
  }
  const time = at.time(3).cast("int32");
  const offset = time.sub(start.cast("int32"));
  const duration = length.mul(present).cast("int32");
  const during = offset.ge(0).and(offset.lt(duration));
  const inside = during.and(channelsOf(at, entry, index, series.shape[2]));
  // Picking values, where blending would round them, leaves every other bit as it was.
  const both = concat([series, changed.broadcastTo(window.values.shape)], 1);
  const source = inside.where(offset.add(at.steps), time);
  return { series: both.takeAlong(source, 1), inside };
}

export const anomalies: GeneratorTarget = defineGenerator("timeseries", "datagen.Anomalies", {
  doc: "`generator` with labelled faults, as the fields `value`, `clean` and `is_anomaly`",
  params: () => ({
    generator: Sequence.describe("the clean series"),
    anomalies: z.array(entrySchema()).describe(
      `each has a \`kind\` (${Object.keys(KINDS).join(", ")}), a \`length\`, and may have a ` +
        "`position`, `probability`, `channel`, `ramp` and its kind's parameters",
    ),
  }),
  example: { anomalies: [{ kind: "mean", length: 3n, offset: 2 }] },
  build({ generator, anomalies }, at): Fields {
    const clean = at.of(generator).float();
    const { shape } = clean;
    const flat = clean.reshape([at.rows, at.steps, sizeOf(shape.slice(2))]);
    const real = at.length ? flat.maskedWhere(at.time(3).ge(at.length.toRank(3))) : flat;
    const summary = summarize(real);
    let series = flat.filled(summary.mean);
    let labels = full(flat.shape, false);
    for (const [index, span] of place(at, anomalies).entries()) {
      const next = inject(at, series, summary, { entry: anomalies[index], index, span });
      series = next.series;
      labels = labels.or(next.inside);
    }
    const value = series.reshape(shape);
    return new Map([
      ["value", clean.mask ? value.maskedWhere(clean.mask) : value],
      ["clean", clean],
      ["is_anomaly", labels.reshape(shape)],
    ]);
  },
});
