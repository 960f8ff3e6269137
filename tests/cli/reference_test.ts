import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { referencePage } from "../../cli/build/reference.ts";
import { paramsOf, Registry } from "../../lib/registry/mod.ts";
import { ROOT } from "../docs/blocks.ts";
import { registry } from "../support.ts";
import { inFolder } from "./support.ts";

Deno.test("the reference has a row for each target and factory, with all of its parameters", () => {
  const sections = referencePage(registry).split("\n## ");
  for (const target of registry.targets()) {
    const [, place, name] = /(.*)\.(.*)/.exec(target.name)!;
    const rows = sections.filter((section) => section.split(/\s/, 1)[0] === place).join("\n")
      .split("\n");
    const first = rows.findIndex((row) => row.startsWith(`| \`${name}\` |`));
    assert.ok(first > 0, target.name);
    for (const [i, signature] of [target, ...Object.values(target.factories ?? {})].entries()) {
      for (const param of paramsOf(signature)) {
        assert.match(rows[first + i], new RegExp(`\`${param.name}[=\`]`));
      }
    }
  }
});

Deno.test("a formula stays text in its cell", () => {
  const target = { name: "a.b.C", kind: "b", doc: "|x| * <y> * `p * q`", create() {} };
  assert.equal(
    referencePage(new Registry([target])).split("\n").at(-2),
    "| `C` | \\|x\\| \\* \\<y> \\* `p * q` |  |",
  );
});

Deno.test("--check fails on an absent or stale page, and writes nothing", () =>
  inFolder(async (folder) => {
    const page = join(folder, "page.md");
    const task = async (...flags: string[]) => {
      const args = ["task", "reference", "--output", page, ...flags];
      return (await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).output()).code;
    };
    assert.deepEqual([await task("--check"), await task(), await task("--check")], [1, 0, 0]);
    appendFileSync(page, "more");
    assert.equal(await task("--check"), 1);
    assert.equal(readFileSync(page, "utf8"), `${referencePage(registry)}more`);
  }));
