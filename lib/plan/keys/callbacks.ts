/** The run key `callbacks`, and the handlers that it can name. */
import { dirname } from "node:path";
import * as z from "zod";
import { fromPlain, toJson } from "../../config/mod.ts";
import { InputError, messageOf, RunError } from "../../errors.ts";
import { type Condition, PeriodicCondition } from "../../events/mod.ts";
import { count, text } from "../../generators/params.ts";
import { expandHome } from "../../paths.ts";
import { defineTarget, mappingOf, type Target } from "../../registry/mod.ts";
import { EVENTS, type RunEvent, type RunState } from "./events.ts";

type Handler = (state: RunState) => void;

export interface Callback {
  readonly event: RunEvent;
  readonly handler: Handler;
}

export const CALLBACKS = (): z.ZodType<Callback[]> =>
  z.array(
    z.strictObject({
      event: z.enum(EVENTS),
      handler: z.custom<Handler>(
        (given) => typeof given === "function",
        "expected a handler target",
      )
        .meta({ kinds: ["handler"] }),
      condition: z.custom<Condition>(
        (given) => typeof (given as Partial<Condition> | null)?.evaluate === "function",
        "expected a condition target",
      ).meta({ kinds: ["condition"] }).nullish(),
    }, {
      error: ({ code }) =>
        code === "invalid_type" ? "expected {event: NAME, handler: TARGET}" : undefined,
    }).transform(({ event, handler, condition }): Callback => ({
      event,
      handler(state): void {
        if (condition?.evaluate() ?? true) handler(state);
      },
    })),
  );

/** One line on how a job stands. */
export function describeState(
  { event, name, job, rows, batches, seconds, records }: RunState,
): string {
  const best = Object.entries(records.getBestValues())
    .map(([key, value]) => ` ${key}=${Number(value.toPrecision(6))}`);
  return `${event} ${name}#${job} rows=${rows} batches=${batches} seconds=${seconds.toFixed(3)}` +
    best.join("");
}

function saveRecords(path: string, { records }: RunState): void {
  const temporary = `${path}.${Deno.pid}.tmp`;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(temporary, `${toJson(fromPlain(records.stateDict()), 2)}\n`);
    Deno.renameSync(temporary, path);
  } catch (cause) {
    throw new RunError(`cannot save the records to ${path}: ${messageOf(cause)}`, { cause });
  }
}

function restoreRecords(path: string, { records }: RunState): void {
  try {
    records.loadStateDict(JSON.parse(Deno.readTextFileSync(path)));
  } catch (cause) {
    if (cause instanceof Deno.errors.NotFound) return;
    throw new InputError(`cannot restore records: ${messageOf(cause)}`, {
      place: { file: path },
      cause,
    });
  }
}

/** The files that the handlers of a resolved `callbacks` write. */
export function savedPaths(callbacks: unknown): string[] {
  return (Array.isArray(callbacks) ? callbacks : []).flatMap((callback) => {
    const handler = mappingOf(mappingOf(callback)?.get("handler"));
    const saves = /(^|\.)SaveRecords$/.test(String(handler?.get("_target_")));
    const path = handler?.get("path");
    return saves && typeof path === "string" ? [expandHome(path)] : [];
  });
}

const RECORDS_FILE = {
  kind: "handler",
  params: () => ({ path: text.min(1) }),
  example: { path: "records.json" },
};

export const HANDLERS: readonly Target[] = [
  defineTarget({
    name: "minevent.PeriodicCondition",
    aliases: ["minevent.conditions.PeriodicCondition", "datagen.PeriodicCondition"],
    kind: "condition",
    doc: "For `callbacks`: true the first time, and then every `freq`-th",
    params: () => ({ freq: count }),
    create: ({ freq }) => new PeriodicCondition(freq),
  }),
  defineTarget({
    name: "datagen.LogState",
    kind: "handler",
    doc:
      "For `callbacks`: prints the event, the rows so far and the records' best values on stderr",
    create: (): Handler => (state) => console.error(describeState(state)),
  }),
  defineTarget({
    ...RECORDS_FILE,
    name: "datagen.SaveRecords",
    doc: "For `callbacks`: writes the state of the job's records to `path` as JSON",
    create: ({ path }): Handler => (state) => saveRecords(expandHome(path), state),
  }),
  defineTarget({
    ...RECORDS_FILE,
    name: "datagen.RestoreRecords",
    doc: "For `callbacks`: continues from the records saved at `path`, if there are any",
    create: ({ path }): Handler => (state) => restoreRecords(expandHome(path), state),
  }),
];
