import assert from "node:assert/strict";
import { join } from "node:path";
import { load } from "npyjs";
import { DATAGEN, datagen, filesIn, finish, inFolder, start } from "./support.ts";

const SINE = "conf/sine.yaml";
const BAD = {
  "broken.yaml": "generator:\n  a: [1, 2\nseq_len: 3\n",
  "typo.yaml":
    "seq_len: 3\ngenerator:\n  _target_: startorch.sequence.Abs\n  generator: {_target_: RandUnifrom}\n",
  "kind.yaml":
    "seq_len: 3\ngenerator:\n  _target_: sequence.Abs\n  generator: {_target_: tensor.RandUniform}\n",
  "bare.yaml": "_target_: sequence.RandNormal\nseq_len: 3\nstd: -1\n",
  "drawn.yaml":
    "seq_len: 99\ngenerator:\n  _target_: sequence.Normal\n  mean: {_target_: RandNormal}\n  std: {_target_: RandNormal}\n",
};

Deno.test("the main job works in an empty folder, and prints the path alone", () =>
  inFolder(async (folder) => {
    const { code, stdout, stderr } = await datagen(folder, "run", SINE, "batch_size=64");
    assert.deepEqual([code, stderr], [0, ""]);
    assert.match(stdout, /^outputs\/\d{4}-\d\d-\d\d\/\d\d-\d\d-\d\d\/sine\.npy\n$/);
    const { shape, dtype, data } = await load(
      Deno.readFileSync(join(folder, stdout.trim())).buffer,
    );
    assert.deepEqual([shape, dtype], [[64, 256, 1], "f4"]);
    const peak = Math.max(...data as Float32Array);
    assert(peak > 1.9 && peak < 2.6, `amplitudes go up to 2, and the peak is ${peak}`);
  }));

Deno.test("bad input exits 2 with the place and the cause, and writes nothing", () =>
  inFolder(async (folder) => {
    for (const [name, text] of Object.entries(BAD)) {
      Deno.writeTextFileSync(join(folder, name), text);
    }
    const cases: [string[], RegExp][] = [
      [["nothing.yaml"], /nothing\.yaml/],
      [["broken.yaml"], /^broken\.yaml:\d+:\d+: /],
      [
        ["typo.yaml"],
        /^typo\.yaml:4:\d+: generator\.generator\._target_: .*\n {2}did you mean startorch\.sequence\.RandUniform\?/,
      ],
      [
        ["kind.yaml"],
        /^kind\.yaml:4:\d+: generator\.generator: expected a sequence generator.*got the tensor generator/,
      ],
      [["bare.yaml"], /^bare\.yaml:3:\d+: generator\.std: must be greater than 0/],
      [["drawn.yaml"], /^drawn\.yaml:5:\d+: generator\.std: .*at row 0/],
      [[SINE, "batch_size=0"], /"batch_size=0".*batch_size: must be at least 1, got 0/],
      [[SINE, "batch_size=abc"], /batch_size: expected an integer, got "abc"/],
      [[SINE, "period=-1"], /period: must be at least 1, got -1/],
      [[SINE, "seq_len=1000000000000"], /one row needs about 4 TB of memory/],
      [[SINE, "batch_size=1000000000000"], /needs at least 1.02 PB/],
      [[SINE, "--no-such-flag"], /unknown option/],
    ];
    for (const [args, message] of cases) {
      const { code, stdout, stderr } = await datagen(folder, "run", ...args);
      assert.deepEqual([code, stdout], [2, ""], stderr);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /\n +at /);
    }
    assert.deepEqual(
      Deno.readDirSync(folder).map(({ name }) => name).toArray().sort(),
      Object.keys(BAD).sort(),
    );
  }));

Deno.test("a CUDA device that can't load exits 1 and says what to install", () =>
  inFolder(async (folder) => {
    const { code, stderr } = await datagen(folder, "run", SINE, "device=cuda:99");
    assert.deepEqual([code, filesIn(folder)], [1, []]);
    assert.match(stderr, /cuda:99 cannot be used[^]*cuDNN/);
    assert.match((await datagen(folder, "doctor")).stdout, /^cpu +ok.*\ncuda:0 /m);
  }));

Deno.test("a config comes from stdin, and runs chain in a pipe", () =>
  inFolder(async (folder) => {
    const made = await finish(
      start(folder, ["run", "-", "seq_len=4", "batch_size=2", "output=-"]),
      "_target_: sequence.Arange",
    );
    Deno.writeTextFileSync(
      join(folder, "sum.yaml"),
      'generator: {_target_: datagen.Load, path: "-"}\ntransforms: [{_target_: cumsum_along_seq}]',
    );
    const { stdout } = await finish(
      start(folder, ["run", "sum.yaml", "output=-", "format=jsonl", "layout=series"]),
      made.bytes,
    );
    assert.deepEqual(stdout.trim().split("\n").map((line) => JSON.parse(line).data), [
      [0, 1, 3, 6],
      [0, 1, 3, 6],
    ]);
    assert.deepEqual(filesIn(folder), ["sum.yaml"]);
  }));

Deno.test("an endless run ends quietly when its pipe closes", () =>
  inFolder(async (folder) => {
    const pipe = ["bash", "-c", 'set -o pipefail; "$@" | head -n 2', "-"];
    const { code, stdout, stderr } = await finish(
      start(folder, ["run", SINE, "num_batches=null", "output=-", "format=csv"], pipe),
    );
    assert.deepEqual([code, stderr], [0, ""]);
    assert.match(stdout, /^series,step,data\n0,0,-?\d\.\d+\n$/);
  }));

Deno.test({
  name: "a terminal gets a progress bar, and never binary data",
  ignore: Deno.build.os !== "linux",
}, () =>
  inFolder(async (folder) => {
    const inTerminal = async (args: string) => {
      const line = `${DATAGEN.map((word) => `'${word}'`).join(" ")} run ${SINE} ${args}`;
      const { code, stdout } = await new Deno.Command("script", {
        args: ["-qec", line, "/dev/null"],
        cwd: folder,
      }).output();
      return { code, text: new TextDecoder().decode(stdout) };
    };
    const refused = await inTerminal("output=-");
    assert.equal(refused.code, 2);
    assert.match(refused.text, /npy is binary, and stdout is a terminal/);
    assert.match((await inTerminal("output=/dev/stdout")).text, /^.*\/dev\/stdout is a terminal/);
    assert.match(
      (await inTerminal("output=/dev/null format=arrow until.timeout=1")).text,
      /\r[\d.]+[kM]? rows +[\d.]+[kM]? rows\/s/,
    );
  }));

Deno.test("a plugin adds targets and resolvers, and a config alone can't load it", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(
      join(folder, "my plugin.ts"),
      `export default ({ registry, resolvers, defineGenerator, slot, z }) => {
        resolvers.register("double", (x: number) => 2 * x);
        registry.register(defineGenerator("sequence", "my.Scaled", {
          doc: "by * of",
          params: () => ({ of: slot(["sequence"]), by: z.number() }),
          build: ({ of, by }, at) => at.of(of).mul(by),
        }));
      };`,
    );
    Deno.writeTextFileSync(
      join(folder, "c.yaml"),
      "_target_: my.Scaled\nof: {_target_: Arange}\nby: ${double:3}\nseq_len: 3",
    );
    const args = ["run", "c.yaml", "output=-", "format=csv"];
    assert.equal(
      (await datagen(folder, ...args, "--plugin", "my plugin.ts")).stdout,
      "series,step,data\n0,0,0\n0,1,6\n0,2,12\n",
    );
    assert.equal((await datagen(folder, ...args)).code, 2);
    assert.match(
      (await datagen(folder, "describe", "Scaled", "--plugin", "my plugin.ts")).stdout,
      /by +float +required/,
    );
  }));

Deno.test("verify and --check exit 0, 1 and 2 as a file is sound, wrong or unknown", () =>
  inFolder(async (folder) => {
    const code = async (...args: string[]) => (await datagen(folder, ...args)).code;
    await datagen(folder, "run", SINE, "output=a.npy");
    assert.deepEqual([
      await code("verify", "a.npy"),
      await code("run", SINE, "output=a.npy", "--check"),
    ], [0, 0]);
    assert.equal(await code("run", SINE, "output=a.npy", "seed=1", "--check"), 1);
    assert.equal(await code("verify", "b.npy"), 2);
    Deno.truncateSync(join(folder, "a.npy"), 1000);
    assert.equal(await code("verify", "a.npy"), 1);
    assert.deepEqual(filesIn(folder), ["a.npy", "a.npy.manifest.json"]);
  }));

Deno.test("list and describe show the catalogue", () =>
  inFolder(async (folder) => {
    assert.match(
      (await datagen(folder, "list", "sinewave")).stdout,
      /^startorch\.periodic\.sequence\.SineWave +amplitude/m,
    );
    const { stdout } = await datagen(folder, "describe", "sequence.RandNormal");
    assert.match(
      stdout,
      /std +float +1\.0[^]*feature_size +shape +1\b[^]*Example:\n {2}_target_: startorch/,
    );
  }));

Deno.test("the shipped groups never capture a key of the user's own config", () =>
  inFolder(async (folder) => {
    Deno.mkdirSync(join(folder, "conf"));
    for (const name of ["conf/sine.yaml", "conf/mine.yaml"]) {
      Deno.writeTextFileSync(join(folder, name), "noise: 0.1\n");
      assert.equal((await datagen(folder, "config", name, "noise=0.5")).stdout, "noise: 0.5\n");
    }
  }));

Deno.test(
  { name: "a full stdout is named as the cause", ignore: Deno.build.os !== "linux" },
  () =>
    inFolder(async (folder) => {
      const { code, stderr } = await finish(
        start(folder, ["list"], ["sh", "-c", '"$@" >/dev/full', "-"]),
      );
      assert.equal(code, 1);
      assert.match(stderr, /^cannot write to stdout: the disk is full/);
    }),
);

Deno.test("a run that until ends can be piped as npy", () =>
  inFolder(async (folder) => {
    const stopped = await datagen(folder, "run", SINE, "until.count=2", "output=-");
    const counted = await datagen(folder, "run", SINE, "num_batches=2", "output=-");
    assert.deepEqual([stopped.code, stopped.bytes], [0, counted.bytes]);
    const endless = await datagen(folder, "run", SINE, "num_batches=null", "output=-");
    assert.deepEqual([endless.code, endless.stdout], [2, ""]);
  }));

Deno.test("a shipped preset applies to a root _target_", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "c.yaml"), "_target_: Arange\nseq_len: 1");
    const args = ["run", "c.yaml", "+preset=nixtla", "output=-"];
    const { stdout } = await datagen(folder, ...args, "format=csv");
    assert.equal(stdout, "unique_id,ds,y\n0,2024-01-01T00:00:00,0\n");
    assert.match((await datagen(folder, ...args)).stdout, /^PAR1/);
  }));

Deno.test("a shipped preset applies to a config in any folder", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "c.yaml"), "generator: {_target_: Arange}\nseq_len: 1");
    const { stdout } = await datagen(
      folder,
      "run",
      "c.yaml",
      "+preset=nixtla",
      "output=-",
      "format=csv",
    );
    assert.equal(stdout, "unique_id,ds,y\n0,2024-01-01T00:00:00,0\n");
    assert.match(
      (await datagen(folder, "inspect", "c.yaml")).stderr,
      /is a config, not a data file/,
    );
  }));
