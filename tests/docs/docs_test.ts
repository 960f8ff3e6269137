import assert from "node:assert/strict";
import { join } from "node:path";
import { COMMANDS } from "../../cli/commands.ts";
import { blocksOf, pages, ROOT } from "./blocks.ts";
import { brokenLinks, runBlocks, runScript, unrunCommands } from "./page.ts";
import { inShell, runIn } from "./shell.ts";

for (const page of pages()) {
  Deno.test(`${page} runs`, () => inShell((shell) => runBlocks(shell, blocksOf(page))));
}

Deno.test("no page shows a command that no test runs", () => {
  assert.deepEqual(unrunCommands(pages().flatMap((page) => blocksOf(page))), []);
});

Deno.test("no page has a broken link", () => {
  const broken = pages().flatMap((page) =>
    brokenLinks(join(ROOT, page)).map((link) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

for (const { name } of COMMANDS.filter(({ hidden }) => !hidden)) {
  Deno.test(`the examples of ${name} --help run`, () =>
    inShell(async (shell) => {
      const { stdout } = await runIn(shell, ["datagen", name, "--help"]);
      const examples = stdout.split("\nExamples:\n")[1]?.trimEnd().split("\n") ?? [];
      assert.ok(examples.length > 0, "it has none");
      for (const example of examples) await runScript(shell, example);
    }));
}
