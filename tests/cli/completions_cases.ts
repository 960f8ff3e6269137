/** What is typed into each real shell, and the arguments that datagen must then get. */
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Shell } from "../docs/shell.ts";

const FILES = {
  "my conf/app.yaml": "defaults: [db: local]\nrows: 1\n'odd $(touch ran)': 1\n",
  "my conf/db/local.yaml": "host: localhost\nport: 1\n",
  "my conf/db/remote.yaml": "url: somewhere\n",
  "my conf/site/a`touch ran`.yaml": "",
  "results.npy": "",
  "plugin.ts": 'Deno.writeTextFileSync("ran", "");',
  "../home/mine.yaml": "level: 1\n",
};

/** What follows each tab shows whether the shell added a space. */
export const CASES: [string, string[]][] = [
  ["ru\tconf/sin\tbatch_\t8", ["run", "conf/sine.yaml", "batch_size=8"]],
  ["run conf/series.yaml noise=au\t--mu\t", [
    "run",
    "conf/series.yaml",
    "noise=autoregressive",
    "--multirun",
  ]],
  ["run conf/sine.yaml +pr\tni\toutput=res\t", [
    "run",
    "conf/sine.yaml",
    "+preset=nixtla",
    "output=results.npy",
  ]],
  ["run my\tap\tdb=remote db.u\tx", ["run", "my conf/app.yaml", "db=remote", "db.url=x"]],
  ["run 'my conf/app.yaml' db@x=local,r\t", ["run", "my conf/app.yaml", "db@x=local,remote"]],
  ["run 'my conf/ap\tro\t2", ["run", "my conf/app.yaml", "rows=2"]],
  ["run my\\ conf/app.yaml --plugin plugin.ts od\t2 +site=\t", [
    "run",
    "my conf/app.yaml",
    "--plugin",
    "plugin.ts",
    "odd $(touch ran)=2",
    "+site=a`touch ran`",
  ]],
  ["run ~/mi\tlev\t2", ["run", "HOME/mine.yaml", "level=2"]],
  ["describe datagen.KernelS\t", ["describe", "datagen.KernelSynth"]],
];

export function writeFiles({ cwd }: Shell) {
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
}

/** The body of a shell function named datagen, which notes its arguments, here called `all`. */
export function recorder(all: string) {
  return `printf '%s\\n' ${all} END >> typed`;
}

export function assertTyped({ cwd, env }: Shell) {
  const lines = readFileSync(join(cwd, "typed"), "utf8").replaceAll(env.HOME, "HOME");
  assert.deepEqual(
    lines.split("\nEND\n").slice(0, -1).map((line) => line.split("\n")),
    CASES.map(([, args]) => args),
  );
  assert.ok(!existsSync(join(cwd, "ran")), "a plugin, a key or a file's name was run");
}
