import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { nativeFolder } from "../../cli/build/native.ts";
import { ROOT } from "../../cli/build/tools.ts";
import { sandboxTest } from "../cli/build/sandbox.ts";
import { assertMainJob, copyInto, fromSource, MAIN_JOB } from "./built.ts";

const UNSHARE = ["/usr/bin/unshare", "--map-root-user", "--net", "--mount"];
const canIsolate = spawnSync(UNSHARE[0], [...UNSHARE.slice(1), "true"]).status === 0;

const HOLIDAYS = [
  "~generator",
  "+generator={_target_:datagen.Holidays,country:KR}",
  "start='2024-01-01[Asia/Seoul]'",
];

sandboxTest("a copy runs the main job in an empty folder, with nothing on PATH", async (box) => {
  const datagen = copyInto(box);
  for (const _ of ["cold", "warm"]) await assertMainJob(box, await box.run(datagen, MAIN_JOB));
});

sandboxTest("it needs no network, checkout, Deno or package cache", async (box) => {
  const packages = join(nativeFolder(), "../../../../../..");
  const script = `for folder in "$A" "$B"; do mount -t tmpfs none "$folder"; done
    mount --bind /dev/null "$DENO"
    test ! -e "$A/deno.json"
    PATH= exec "$@"`;
  const env = { A: ROOT, B: packages, DENO: Deno.execPath(), HOME: box.folder("home") };
  const args = [...UNSHARE.slice(1), "/bin/sh", "-ec", script, "sh", copyInto(box), ...MAIN_JOB];
  await assertMainJob(box, await box.run(UNSHARE[0], args, { env }));
}, !canIsolate);

sandboxTest("eight copies that start for the first time at once all work", async (box) => {
  const datagen = copyInto(box);
  const runs = Array.from({ length: 8 }, (_, i) => {
    Deno.linkSync(datagen, `${datagen}${i}`);
    return box.run(`${datagen}${i}`, [...MAIN_JOB, `output=${i}.npy`]);
  });
  for (const run of await Promise.all(runs)) await assertMainJob(box, run);
});

sandboxTest("workers, formats and commands give the same bytes as the source", async (box) => {
  const datagen = copyInto(box);
  const formats = ["npz", "parquet", "arrow", "csv", "jsonl"];
  const commands = [
    ["run", "conf/sine.yaml", "batch_size=65536", "threads=2", "output=-"],
    [...MAIN_JOB, "output=-", "format=parquet", "compression=zstd"],
    ...formats.map((format) => [...MAIN_JOB, "output=-", `format=${format}`]),
    [...MAIN_JOB, ...HOLIDAYS, "output=-", "format=csv"],
    ["config", "conf/sine.yaml"],
    ["list"],
    ["schema"],
    ["--help"],
  ];
  for (const args of commands) {
    const { code, bytes, stderr } = await box.run(datagen, args);
    assert.deepEqual([code, stderr], [0, ""]);
    assert.ok(Buffer.from(bytes).equals(await fromSource(args)), args.join(" "));
  }
});

sandboxTest(
  "a local config wins, and the folder's Deno and Node files are ignored",
  async (box) => {
    const datagen = copyInto(box);
    for (const name of ["deno.json", "deno.lock", "package.json", "tsconfig.json", ".npmrc"]) {
      Deno.writeTextFileSync(box.path(name), "{ broken");
    }
    await assertMainJob(box, await box.run(datagen, MAIN_JOB));
    Deno.writeTextFileSync(`${box.folder("conf")}/sine.yaml`, "mine: 1\n");
    assert.equal((await box.run(datagen, ["config", "conf/sine.yaml"])).stdout, "mine: 1\n");
  },
);

sandboxTest("stdin and exit codes reach through", async (box) => {
  const datagen = copyInto(box);
  assert.equal((await box.run(datagen, ["config", "-"], { input: "a: 1" })).stdout, "a: 1\n");
  const { code, stderr } = await box.run(datagen, ["run", "missing.yaml"]);
  assert.equal(code, 2);
  assert.match(stderr, /missing\.yaml/);
});

sandboxTest('a TypeScript plugin shares its modules with "datagen"', async (box) => {
  Deno.writeTextFileSync(box.path("package.json"), '{ "type": "commonjs" }');
  Deno.writeTextFileSync(
    box.path("plugin.ts"),
    `import { InputError } from "datagen";
    export default (): never => { throw new InputError("from the plugin"); };`,
  );
  const { code, stderr } = await box.run(copyInto(box), [...MAIN_JOB, "--plugin", "plugin.ts"]);
  assert.equal(code, 2);
  assert.match(stderr, /from the plugin/);
});
