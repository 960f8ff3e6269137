/** The docs test is worth something only if it fails on a wrong page. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inFolder } from "../cli/support.ts";
import { blocksOf } from "./blocks.ts";
import { brokenLinks, runBlocks, unrunCommands } from "./page.ts";
import { inShell } from "./shell.ts";

function blocks(...fenced: [string, string][]) {
  return blocksOf("x.md", fenced.map(([info, text]) => `~~~${info}\n${text}\n~~~\n`).join("\n"));
}

function run(...fenced: [string, string][]) {
  return inShell((shell) => runBlocks(shell, blocks(...fenced)));
}

Deno.test("a page passes with its files written, and with a pipe that closes early", () =>
  run(
    ["yaml", "# a/b.yaml\nx: 1"],
    ["sh", "grep x a/b.yaml\nyes | head -1\nx=$(yes | head -1)\nfalse || touch made"],
    ["ts", 'import "datagen"; Deno.statSync("made");'],
    ["sh slurm", "false"],
  ));

Deno.test("a page fails on any failed command", async () => {
  const failing: [string, string][] = [
    ["sh", "false\ntrue"],
    ["sh", "false | cat\ntrue"],
    ["sh", "false | yes | head -1\ntrue"],
    ["sh", "for x in 1; do false; true; done"],
    ["sh", "x=$(false)\ntrue"],
    ["sh skipped", "true"],
    ["ts", "throw 1;"],
    ["yaml", "steps:\n  - run: datagen verify absent.npy"],
    ["yaml", "steps:\n  - run: |\n      true\n      datagen verify absent.npy\n    name: x"],
  ];
  for (const block of failing) await assert.rejects(run(block), /x\.md:1/, block[1]);
});

Deno.test("a command in a block that nothing runs is found", () => {
  const found = unrunCommands(blocks(
    ["text", "$ datagen doctor\ndatagen failed: no"],
    ["bash", "cat x | datagen run -"],
    ["yaml", "- run: datagen verify x"],
    ["sh checkout", "datagen doctor"],
  ));
  assert.deepEqual(found, ["x.md:1: $ datagen doctor", "x.md:6: cat x | datagen run -"]);
});

Deno.test("a link to no file or to no heading is found", () =>
  inFolder((folder) => {
    const page = join(folder, "a.md");
    const good = "[a](a.md#the-x-key) [b](#the-x-key) [c](https://example.org) `[d](code)`";
    writeFileSync(page, `# The \`x\` key\n${good} [e](b.md) ![f](f.svg) [g](a.md#other)\n`);
    assert.deepEqual(brokenLinks(page), ["b.md", "f.svg", "a.md#other"]);
  }));
