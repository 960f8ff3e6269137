import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../cli/commands.ts";
import { candidates } from "../../cli/completions/candidates.ts";
import { splitLine } from "../../cli/completions/line.ts";
import { RUN_KEYS } from "../../lib/plan/keys/names.ts";
import { inShell, runIn } from "../docs/shell.ts";
import { assertTyped, CASES, recorder, writeFiles } from "./completions_cases.ts";
import { CONF, datagen, inFolder } from "./support.ts";

const SERIES = join(CONF, "series.yaml");

async function after(...words: string[]) {
  return (await candidates(COMMANDS, words)).map(({ word }) => word);
}

Deno.test("bash completes as a user types", () =>
  inShell(async (shell) => {
    writeFiles(shell);
    const lines = [
      "datagen completions bash > datagen.bash; source ./datagen.bash",
      `datagen() { ${recorder('"$@"')}; }`,
      ...CASES.map(([typed]) => `datagen ${typed}`),
    ];
    await runIn(shell, ["bash", "--norc", "-i"], `${lines.join("\n")}\n`);
    assertTyped(shell);
  }));

Deno.test("commands, flags and their values are offered", async () => {
  assert.deepEqual(await after("co"), ["completions", "config"]);
  assert.deepEqual(await after("_"), []);
  assert.deepEqual(await after("--debug", "help", "ver"), ["verify"]);
  assert.deepEqual(await after("inspect", "--"), ["--debug", "--help", "--json"]);
  assert.deepEqual(await after("completions", ""), ["bash", "fish", "zsh"]);
  assert.deepEqual(await after("plot", SERIES, "--rows", ""), []);
  assert.deepEqual(await after("config", SERIES, "--explain=noise.s"), ["--explain=noise.std"]);
  assert.deepEqual(await after("run", "--config-dir", CONF, "ser"), ["series"]);
  assert.deepEqual(await after("run", `--config-dir=${CONF}`, "series", "noise=w"), [
    "noise=white",
  ]);
  assert.deepEqual(await after("describe", "sequence.SineW"), [
    "sequence.SineWave",
  ]);
});

Deno.test("a config's groups, options and keys are offered a level at a time", async () => {
  const top = await after("run", SERIES, "");
  for (const word of ["trend=", "trend.", "+preset=", ...RUN_KEYS.map((key) => `${key}=`)]) {
    assert.ok(top.includes(word), word);
  }
  assert.ok(!top.includes("preset=") && !top.includes("+trend=") && !top.includes("noise.std="));
  assert.deepEqual(await after("run", SERIES, "trend="), [
    "trend=flat",
    "trend=linear",
    "trend=walk",
  ]);
  assert.deepEqual(await after("run", SERIES, "noise."), ["noise._target_=", "noise.std="]);
  assert.deepEqual(await after("run", SERIES, "+noise."), ["+noise.feature_size=", "+noise.mean="]);
  assert.deepEqual(await after("run", SERIES, "trend=walk", "trend.s"), ["trend.step_size="]);
  assert.deepEqual(await after("run", SERIES, "~tr"), ["~trend", "~trend."]);
  assert.deepEqual(await after("run", SERIES, "launcher="), ["launcher=local", "launcher=slurm"]);
  assert.deepEqual(await after("run", SERIES, "launcher.sh"), ["launcher.shards="]);
  assert.deepEqual(await after("run", SERIES, "format=np"), ["format=npy", "format=npz"]);
  assert.deepEqual(await after("run", SERIES, "noise._target_=datagen.RedN"), [
    "noise._target_=datagen.RedNoise",
  ]);
  assert.deepEqual(await after("run", join(CONF, "moons.yaml"), "generator.r"), [
    "generator.ratio=",
  ]);
});

Deno.test("a config that can't be read still leaves the run keys", () =>
  inFolder(async (folder) => {
    const [broken, pipe, absent] = ["broken", "pipe", "absent"].map((x) =>
      join(folder, `${x}.yaml`)
    );
    writeFileSync(broken, "a: [");
    await new Deno.Command("mkfifo", { args: [pipe] }).output();
    for (const file of [broken, pipe, absent, "-"]) {
      assert.deepEqual(await after("run", file, "seq"), ["seq_len="]);
    }
    assert.deepEqual(await after("run", SERIES, "noise=[", "noise.s"), ["noise.std="]);
  }));

Deno.test("a line is split at spaces outside quotes", () => {
  assert.deepEqual(splitLine(String.raw`a  b\ c "d\"\e"'$f' '' "g h`), {
    words: ["a", "b c", 'd"\\e$f', "", "g h"],
    quote: '"',
  });
  assert.deepEqual(splitLine("a "), { words: ["a", ""], quote: "" });
});

Deno.test("an unknown shell is refused", async () => {
  const { code, stdout, stderr } = await datagen(CONF, "completions", "csh");
  assert.deepEqual([code, stdout], [2, ""]);
  assert.match(stderr, /bash, zsh, fish/);
});
