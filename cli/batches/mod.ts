/**
 * `__batches`: reads a request in JSON from stdin, and answers on stdout with lines of JSON.
 *
 *     {"arrays": [{name, dtype, shape, holder}], "batch_rows": N, "scalar": false}    once
 *     {"rows": N}        the bytes of those rows come through the ring, laid out as in a `Piece`
 *     N                  so many more of them are there
 *     {"warning": TEXT}
 *     {"error": TEXT, "exit_code": N} or {"end": true}    last
 */
import { availableParallelism } from "node:os";
import { DatagenError, messageOf } from "../../lib/errors.ts";
import { utf8 } from "../../lib/formats/bytes.ts";
import { PipeClosed, writeFully, writing } from "../../lib/formats/sink/io.ts";
import { refuseSecondPass } from "../../lib/manifest/in_place.ts";
import { locating, type Settings } from "../../lib/plan/keys/settings.ts";
import { tellSlips } from "../../lib/plan/keys/slips.ts";
import { type Batches, oneBatch, shareOfBatches } from "../../lib/run/batches.ts";
import { tellDrawnSeed, warnerOf } from "../../lib/run/report.ts";
import { readRuns } from "../../lib/run/run.ts";
import { allocate } from "../../lib/tensor/dtype.ts";
import type { FieldSpec } from "../../lib/tensor/tensor.ts";
import { spellTally, Tallies, type Tally, type Warning } from "../../lib/warnings.ts";
import { jobOf, MAPPING, parseRequest, type Request } from "./request.ts";
import { Ring } from "./ring.ts";

/** The lines of a mapping's YAML would mean nothing to the user. */
function withoutMappingPlace(message: string): string {
  return message.replace(new RegExp(`${MAPPING}(:\\d+)*: `, "g"), "");
}

/** Nothing here listens for signals, so this thread may wait for the reader itself. */
const STDOUT = {
  write: (bytes: Uint8Array): Promise<number> => Promise.resolve(Deno.stdout.writeSync(bytes)),
};

class Answer {
  readonly #warnings = new Set<string>();

  /** The warning goes out before the next line. */
  readonly warn = (text: string): void => {
    this.#warnings.add(withoutMappingPlace(text.replace(/^warning: /, "")));
  };

  send(...given: readonly (object | number)[]): Promise<void> {
    const messages = [...[...this.#warnings].map((warning) => ({ warning })), ...given];
    const lines = messages.map((each) => `${JSON.stringify(each)}\n`);
    this.#warnings.clear();
    return writing("to stdout", () => writeFully(STDOUT, utf8(lines.join(""))));
  }
}

/** Batches may never end, so each warning comes when it first has cause, with its count so far. */
function firstTimeWarner(warn: (warning: Warning) => void): (tallies: readonly Tally[]) => void {
  const told = new Set<string>();
  return (tallies) => {
    for (const tally of tallies) {
      const subject = JSON.stringify([tally.key, tally.reason]);
      if (tally.count === 0 || told.has(subject)) continue;
      told.add(subject);
      warn(spellTally(tally));
    }
  };
}

function openBatches(given: Settings, { share, workers }: Request): Promise<Batches> {
  const ownCores = Math.max(1, Math.floor(availableParallelism() / workers));
  const settings = given.get("threads") == null ? { ...given, threads: ownCores } : given;
  return share ? shareOfBatches(settings, share) : oneBatch(settings);
}

/** `holder` names the typed array of its dtype. */
function described({ name, dtype, shape }: FieldSpec): object {
  return { name, dtype, shape, holder: allocate(dtype, 0).constructor.name };
}

async function serve(request: Request, answer: Answer): Promise<void> {
  const ring = new Ring(request.ring);
  const job = await jobOf(request, answer.warn);
  tellSlips([job], answer.warn);
  await refuseSecondPass(job);
  const [run] = await readRuns([job]);
  const warn = warnerOf(run, { notify: answer.warn });
  tellDrawnSeed(run, { notify: answer.warn });
  await locating(job, async () => {
    const { plan, arrays, batchRows, pieces } = await openBatches(run.settings, request);
    const totals = new Tallies();
    const warnOnce = firstTimeWarner(warn);
    try {
      for (const warning of plan.warnings) warn(warning);
      await answer.send({
        arrays: arrays.map(described),
        batch_rows: batchRows,
        scalar: plan.files[0].spec.scalar,
      });
      for await (const { rows, parts, tallies } of pieces) {
        if (request.share) warnOnce(tallies);
        else totals.add(tallies);
        // Waking the reader takes long, so the message goes with its first count.
        const unsent = [{ rows }];
        for (const bytes of ring.write(parts)) await answer.send(...unsent.splice(0), bytes);
        if (unsent.length > 0) await answer.send(...unsent);
      }
      warnOnce(totals.take());
    } finally {
      plan.rows.close();
    }
  });
}

export async function batches(): Promise<void> {
  // What a plugin prints must not land among the rows.
  for (const name of ["log", "info", "debug"] as const) console[name] = console.error;
  const request = parseRequest(await new Response(Deno.stdin.readable).text());
  const answer = new Answer();
  try {
    await serve(request, answer);
    await answer.send({ end: true });
  } catch (error) {
    if (error instanceof PipeClosed) return;
    const exit_code = error instanceof DatagenError ? error.exitCode : 1;
    // The reader may have left since.
    await answer.send({ error: withoutMappingPlace(messageOf(error)), exit_code }).catch(() => {});
  }
}
