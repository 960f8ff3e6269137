/** The manual's commands for the root of a clone, as a user with only Node would type them. */
import assert from "node:assert/strict";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, runTool } from "../../cli/build/tools.ts";
import { blocksOf, pages } from "../docs/blocks.ts";
import { runScript } from "../docs/page.ts";
import { inShell } from "../docs/shell.ts";

/**
 * CI runs the tests once, and the benchmark takes too long. `--cuda` would leave the provider in
 * the package cache, and so in every later build.
 */
const LEFT_OUT = /^.* task (test|bench|\w+ --cuda)\b.*$/gm;

const blocks = pages().flatMap((page) => blocksOf(page)).filter(({ tag }) => tag === "checkout");

Deno.test("CI runs the README's test command", () => {
  const [command] = blocks[0].text.match(/^[^#\n]* task test/m)!;
  assert(Deno.readTextFileSync(join(ROOT, ".ci/run")).includes(`step ${command}\n`));
});

Deno.test("the manual's commands work in a fresh clone", () =>
  inShell(async (shell) => {
    await runTool("git", ["clone", pathToFileURL(ROOT).href, shell.cwd]);
    // The new home has neither npm's settings nor its cache.
    shell.env.npm_config_cache = Deno.env.get("npm_config_cache") ?? join(homedir(), ".npm");
    shell.env.npm_config_userconfig = Deno.env.get("npm_config_userconfig") ??
      join(homedir(), ".npmrc");
    for (const { text } of blocks) await runScript(shell, text.replace(LEFT_OUT, ""));
    await runScript(shell, "~/.local/bin/datagen verify outputs/*/*/sine.npy");
  }));
