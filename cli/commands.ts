/** Every command and its flags. A command's code is loaded only when it runs. */
import type { Command } from "./parser.ts";
import { preloadRuntime } from "./run/preload.ts";

const CONFIG = { name: "<file>", doc: "a YAML config, a manifest, or - for stdin" };
const OVERRIDES = {
  name: "[overrides...]",
  doc: "key=value, +key=value, ++key=value, ~key, group=option",
};
const PLUGIN = {
  flag: "--plugin <file>",
  doc: "load your own targets and resolvers",
  repeats: true,
};
const CONFIG_DIR = { flag: "--config-dir <dir>", doc: "take <file> as a config name inside <dir>" };
const MULTIRUN = { flag: "-m, --multirun", doc: "sweep: one job for each combination of values" };
const JSON_FLAG = { flag: "--json", doc: "print JSON" };

export const COMMANDS: readonly Command[] = [
  {
    name: "run",
    doc: "generate data, write it, and print each file's path",
    arguments: [CONFIG, OVERRIDES],
    flags: [
      MULTIRUN,
      { flag: "--check", doc: "write nothing; exit 1 if the output is stale against the config" },
      { flag: "--rate <steps>", doc: "feed a pipe in time order, at so many steps a second" },
      CONFIG_DIR,
      PLUGIN,
    ],
    examples: [
      "run conf/sine.yaml batch_size=64",
      "run conf/sine.yaml output=sine.parquet seed=7",
      "run conf/sine.yaml output=- format=csv | head",
      "run conf/sine.yaml -m seed=0,1,2",
      "run conf/sine.yaml --rate 10 start=now freq=100ms format=jsonl",
    ],
    load: async () => {
      preloadRuntime();
      return (await import("./run/mod.ts")).run;
    },
  },
  {
    name: "config",
    doc: "print the composed config",
    arguments: [CONFIG, OVERRIDES],
    flags: [
      { flag: "--resolve", doc: "resolve interpolations" },
      JSON_FLAG,
      { flag: "--explain <key>", doc: "say what set a value, and what it replaced" },
      MULTIRUN,
      CONFIG_DIR,
      PLUGIN,
    ],
    examples: [
      "config conf/sine.yaml --resolve",
      "config conf/sine.yaml seq_len=24 --explain seq_len",
    ],
    load: async () => (await import("./config.ts")).config,
  },
  {
    name: "list",
    doc: "list the targets by purpose, or search them",
    arguments: [{ name: "[word]", doc: "finds targets, formula functions and example configs" }],
    flags: [
      { flag: "--all", doc: "show each target on a line of its own, as a pipe gets it" },
      PLUGIN,
    ],
    examples: ["list walk", "list --all"],
    load: async () => (await import("./list/mod.ts")).list,
  },
  {
    name: "describe",
    doc: "show the parameters and an example of a target or a function",
    arguments: [{
      name: "<target>",
      doc: "its name or the last parts of it, a function, or an example config",
    }],
    flags: [PLUGIN],
    examples: ["describe sequence.SineWave", "describe lag", "describe conf/sales.yaml"],
    load: async () => (await import("./describe.ts")).describe,
  },
  {
    name: "inspect",
    doc: "show a data file's fields, shapes, dtypes and statistics",
    arguments: [{ name: "<file>", doc: "a data file, or - for stdin" }],
    flags: [JSON_FLAG],
    examples: ["run conf/sine.yaml output=- | datagen inspect -"],
    load: async () => (await import("./inspect.ts")).inspect,
  },
  {
    name: "plot",
    doc: "draw a few series of a config or a data file",
    arguments: [{ name: "<file>", doc: "a config or a data file" }, OVERRIDES],
    flags: [
      { flag: "-o, --output <file>", doc: "write an SVG, and draw nothing in the terminal" },
      { flag: "--rows <n>", doc: "how many series to draw", counts: true },
      { flag: "--field <name>", doc: "draw only this field", repeats: true },
      CONFIG_DIR,
      PLUGIN,
    ],
    examples: ["plot conf/sine.yaml seq_len=100", "plot conf/sine.yaml -o sine.svg"],
    load: async () => (await import("./plot/mod.ts")).plot,
  },
  {
    name: "fit",
    doc: "write a config that makes series like those of a data file",
    arguments: [{ name: "<file>", doc: "a table of series, a folder of parts, or - for stdin" }],
    flags: [
      { flag: "-o, --output <file>", doc: "the YAML file; by default it goes to stdout" },
      { flag: "--id <column>", doc: "what tells the series apart, or false", repeats: true },
      { flag: "--time <column>", doc: "the dates or steps, or false" },
      { flag: "--values <column>", doc: "fit only this column", repeats: true },
      { flag: "--freq <freq>", doc: "the time between steps, for lists that have only a start" },
      { flag: "--delimiter <character>", doc: "what lies between the cells of a CSV line" },
      { flag: "--decimal <mark>", doc: "the decimal mark" },
      { flag: "--thousands <mark>", doc: "what groups the digits of a number" },
      { flag: "--encoding <name>", doc: "the text's encoding, such as windows-1250" },
      { flag: "--header <line>", doc: "the line that names the columns, or false" },
      { flag: "--date-order <order>", doc: "how to read 03/04/2024: dmy, mdy or ymd" },
      { flag: "--zone <zone>", doc: "the time zone of times that are written with an offset" },
      { flag: "--missing <word>", doc: "a further word for a missing value", repeats: true },
      { flag: "--types <column=type>", doc: "number, text or time", repeats: true },
    ],
    examples: ["run conf/sine.yaml batch_size=1 output=sine.csv && datagen fit sine.csv"],
    load: async () => (await import("./fit.ts")).fit,
  },
  {
    name: "verify",
    doc: "check data files against their manifests, and regenerate them to compare",
    arguments: [{ name: "<files...>", doc: "data files, their manifests, or folders of parts" }],
    flags: [PLUGIN],
    examples: ["run conf/sine.yaml output=sine.npy && datagen verify sine.npy"],
    load: async () => (await import("./verify.ts")).verify,
  },
  {
    name: "export",
    doc: "write the compiled graph as an ONNX model",
    arguments: [CONFIG, OVERRIDES],
    flags: [
      { flag: "-o, --output <file>", doc: "the .onnx file", required: true },
      CONFIG_DIR,
      PLUGIN,
    ],
    examples: ["export conf/sine.yaml batch_size=32 -o sine.onnx"],
    load: async () => (await import("./export.ts")).exportModel,
  },
  {
    name: "schema",
    doc: "print a JSON Schema of configs, for editors",
    arguments: [],
    flags: [PLUGIN],
    examples: ["schema > datagen.schema.json"],
    load: async () => (await import("./schema/mod.ts")).schema,
  },
  {
    name: "completions",
    doc: "print a shell's completion script",
    arguments: [{ name: "<shell>", doc: "bash, zsh or fish" }],
    flags: [],
    examples: ["completions bash > datagen.bash"],
    load: async () => (await import("./completions/mod.ts")).completions,
  },
  {
    name: "__complete",
    doc: "print what may follow a command line, for the completion scripts",
    hidden: true,
    arguments: [
      { name: "<shell>", doc: "bash, zsh or fish" },
      { name: "<line>", doc: "the command line up to the cursor" },
    ],
    flags: [],
    examples: [],
    load: async () => {
      const { complete } = await import("./completions/mod.ts");
      return (shell: string, line: string) => complete(COMMANDS, shell, line);
    },
  },
  {
    name: "doctor",
    doc: "list the devices, and say why any can't be used",
    arguments: [],
    flags: [],
    examples: ["doctor"],
    load: async () => (await import("./doctor.ts")).doctor,
  },
  {
    name: "__batches",
    doc: "stream a job's arrays, for the Python and Node packages",
    hidden: true,
    arguments: [],
    flags: [],
    examples: [],
    load: async () => {
      preloadRuntime();
      return (await import("./batches/mod.ts")).batches;
    },
  },
  {
    name: "__task",
    doc: "do one task of a run that was submitted to Slurm",
    hidden: true,
    arguments: [
      { name: "<folder>", doc: "the folder of the submission" },
      { name: "<index>", doc: "the number of the task" },
    ],
    flags: [],
    examples: [],
    load: async () => (await import("./task.ts")).task,
  },
];
