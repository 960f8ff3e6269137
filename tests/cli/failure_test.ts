/** However a run fails, the earlier file stays whole and nothing partial is left. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { readRuns, withPlan } from "../../lib/run/run.ts";
import { Staging } from "../../lib/run/staging.ts";
import { writePlan } from "../../lib/run/write.ts";
import { run } from "../../mod.ts";
import { CONF, filesIn, finish, inFolder, start, waitFor } from "./support.ts";

const SINE = join(CONF, "sine.yaml");
const WHOLE = ["x.npy", "x.npy.manifest.json"];
const LONG = ["run", SINE, "output=x.npy", "until.timeout=10", "seed=1"];

/** Runs `fail` over an earlier file, and then holds that file against its manifest. */
function overEarlier(fail: (folder: string) => Promise<void>) {
  return inFolder(async (folder) => {
    const [path] = await run(SINE, [`output=${join(folder, "x.npy")}`]);
    const earlier = Deno.readFileSync(path);
    await fail(folder);
    assert.deepEqual([filesIn(folder), Deno.readFileSync(path)], [WHOLE, earlier]);
    assert.deepEqual((await verifyFile(path)).fault, undefined);
  });
}

async function signalled(folder: string, signal: Deno.Signal) {
  const child = start(folder, LONG);
  await waitFor(() => filesIn(folder).length > WHOLE.length);
  child.kill(signal);
  return await finish(child);
}

for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
  Deno.test(`${signal} removes the temporary file at once`, () =>
    overEarlier(async (folder) => assert.equal((await signalled(folder, signal)).code, code)));
}

Deno.test("after kill -9 the next run removes the temporary file", () =>
  overEarlier(async (folder) => {
    await signalled(folder, "SIGKILL");
    assert.equal(filesIn(folder).length, WHOLE.length + 1);
    await run(SINE, [`output=${join(folder, "x.npy")}`]);
  }));

Deno.test("a crashed worker fails the run", () =>
  overEarlier(async (folder) => {
    const [run] = await readRuns(
      jobsOf({
        file: SINE,
        overrides: [`output=${join(folder, "x.npy")}`, "until.timeout=10", "threads=2"],
      }),
    );
    const spawn = () =>
      new Worker("data:text/javascript,throw new Error('as the test intends')", { type: "module" });
    using staging = new Staging();
    await assert.rejects(
      withPlan(run, (plan) => writePlan(plan, { staging, measure: false, spawn })),
      /worker thread crashed/,
    );
  }));

/** A mount namespace of its own lets even root meet a small disk and a read-only one. */
const canMount = await new Deno.Command("unshare", { args: ["-rm", "true"] }).output().then(
  ({ success }) => success,
  () => false,
);

Deno.test(
  { name: "a full disk fails the run", ignore: !canMount },
  () =>
    overEarlier(async (folder) => {
      // The small disk starts with the earlier files, and the folder ends with what is left on it.
      const script =
        'here=$PWD; mount -t tmpfs -o size=8m none /mnt && mv x.* /mnt && cd /mnt && "$@"; code=$?; cp -a . "$here"; exit $code';
      const { code, stderr } = await finish(
        start(folder, LONG, ["unshare", "-rm", "sh", "-c", script, "-"]),
      );
      assert.deepEqual([code, stderr.split("\n")[0]], [1, "cannot write x.npy: the disk is full"]);
    }),
);

Deno.test(
  { name: "a read-only folder fails the run", ignore: !canMount },
  () =>
    overEarlier(async (folder) => {
      const script = 'mount --bind -o ro "$PWD" "$PWD" && cd "$PWD" && "$@"';
      const { code, stderr } = await finish(
        start(folder, LONG, ["unshare", "-rm", "sh", "-c", script, "-"]),
      );
      assert.deepEqual([code, stderr.split("\n")[0]], [
        1,
        "cannot write x.npy: the file system is read-only",
      ]);
    }),
);

Deno.test("runs that race to one path leave one whole file, with its own manifest", () =>
  inFolder(async (folder) => {
    const runs = [1, 2, 3].map((seed) =>
      finish(start(folder, ["run", SINE, "output=x.npy", "batch_size=20000", `seed=${seed}`]))
    );
    assert.deepEqual((await Promise.all(runs)).map(({ code }) => code), [0, 0, 0]);
    assert.deepEqual([filesIn(folder), (await verifyFile(join(folder, "x.npy"))).fault], [
      WHOLE,
      undefined,
    ]);
  }));

Deno.test("a process that is abandoned does not free ONNX Runtime under a busy worker", () =>
  inFolder(async (folder) => {
    const source = (path: string) => JSON.stringify(import.meta.resolve(`../../${path}`));
    const worker = `
      import { evaluate } from ${source("lib/engine/evaluate.ts")};
      import { iota } from ${source("lib/graph/mod.ts")};
      while (true) postMessage(evaluate([iota(999).sin().cumsum(0)]).length);`;
    const main = `
      import { abandon } from ${source("cli/exit.ts")};
      new Worker(import.meta.resolve("./worker.js"), { type: "module" }).onmessage = () => abandon(130);`;
    Deno.writeTextFileSync(join(folder, "worker.js"), worker);
    Deno.writeTextFileSync(join(folder, "main.js"), main);
    const args = ["run", "-A", "--config", join(CONF, "../deno.json"), join(folder, "main.js")];
    const { code } = await new Deno.Command(Deno.execPath(), { args }).output();
    assert.equal(code, 130);
  }));
