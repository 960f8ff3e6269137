/** The shape of the manual: its length, its table of pages and its picture. */
import assert from "node:assert/strict";
import { blocksOf, pages, readPage, writeBlock } from "./blocks.ts";
import { inShell, runIn } from "./shell.ts";

const MOST_WORDS = 24_000;
const GENERATED = "docs/reference.md";
const PICTURE = "docs/wave.svg";

const written = pages().filter((page) => page !== GENERATED);

Deno.test("the manual stays short", () => {
  const text = [...written, PICTURE].map((page) => readPage(page)).join("\n");
  const words = text.match(/\S+/g)!.length;
  assert.ok(words < MOST_WORDS, `it has ${words} words`);
});

Deno.test("the README links to every page", () => {
  const readme = readPage("README.md");
  const unlisted = pages().filter((page) => page !== "README.md" && !readme.includes(`(${page})`));
  assert.deepEqual(unlisted, []);
});

Deno.test("every page opens with an example", () => {
  const without = written.filter((page) => !readPage(page).split("\n## ")[0].includes("\n```"));
  assert.deepEqual(without, []);
});

Deno.test("the README's picture is that of its formula", () =>
  inShell(async (shell) => {
    const [config] = blocksOf("README.md");
    writeBlock(shell.cwd, config);
    const { stdout } = await runIn(shell, ["datagen", "plot", config.path!, "-o", "-"]);
    assert.equal(stdout, readPage(PICTURE));
  }));
