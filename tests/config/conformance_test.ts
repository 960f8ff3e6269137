import assert from "node:assert/strict";
import { join } from "node:path";
import { composeJobs, type ConfigMap, parseJson, toJson } from "../../lib/config/mod.ts";
import { InputError } from "../../lib/errors.ts";
import { RUN_KEYS } from "../../lib/plan/keys/names.ts";
import { folderOf } from "./helpers.ts";

function run(folder: string, [file, ...args]: string[]) {
  const at = args.indexOf("--config-dir");
  const configDir = at < 0 ? undefined : join(folder, args.splice(at, 2)[1]);
  return composeJobs({
    file: configDir ? file : join(folder, file),
    configDir,
    overrides: args.filter((arg) => !arg.startsWith("-")),
    multirun: args.includes("-m"),
    openKeys: RUN_KEYS,
    rootKey: "generator",
  }).map((job) => args.includes("--resolve") ? job.resolve() : job.config);
}

const cases = Deno.readTextFileSync(new URL("fixtures/conformance.jsonl", import.meta.url));
for (const line of cases.trim().split("\n")) {
  const { name, files, args, env = {}, error } = JSON.parse(line);
  Deno.test(`conformance: ${name}`, () => {
    using folder = folderOf(files);
    for (const key in env) Deno.env.set(key, env[key]);
    if (error) {
      assert.throws(
        () => run(folder.path, args),
        (fault) =>
          fault instanceof InputError &&
          error.every((part: string) => fault.message.includes(part)),
      );
    } else {
      const expected = (parseJson(line) as ConfigMap).get("expect")!;
      assert.equal(toJson(run(folder.path, args)), toJson(expected));
    }
  });
}
