import assert from "node:assert/strict";
import { blocksOf, pages } from "../docs/blocks.ts";
import { runBlocks } from "../docs/page.ts";
import { inShell } from "../docs/shell.ts";
import { onSlurm } from "./support.ts";

onSlurm("the manual's pages that use Slurm run, with their blocks for it", async () => {
  const using = pages().map((page) => blocksOf(page))
    .filter((blocks) => blocks.some(({ tag }) => tag === "slurm"));
  assert.ok(using.length > 0);
  for (const blocks of using) {
    const all = blocks.map((block) => block.tag === "slurm" ? { ...block, tag: "" } : block);
    await inShell((shell) => runBlocks(shell, all));
  }
});
