import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { bundle } from "../../cli/build/bundle.ts";
import { ROOT, withTempFolder } from "../../cli/build/tools.ts";

Deno.test("the bundle keeps the names of classes, and has no slow import and no local path", () =>
  withTempFolder(async (folder) => {
    await bundle(folder);
    const code = readdirSync(folder).map((name) => Deno.readTextFileSync(join(folder, name)))
      .join();
    for (const text of ['from "node:module"', 'from "node:child_process"', "registry.npmjs.org/"]) {
      assert.ok(!code.includes(text), text);
    }
    assert.ok(!code.includes(`${basename(ROOT)}/lib/`));
    const classes = Object.entries(await import(join(folder, "mod.js")))
      .filter(([, value]) => typeof value === "function" && `${value}`.startsWith("class"));
    assert.ok(classes.length > 10);
    for (const [name, value] of classes) assert.equal((value as { name: string }).name, name);
  }));
