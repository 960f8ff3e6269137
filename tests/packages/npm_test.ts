import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "../../cli/build/tools.ts";
import { sandboxTest } from "../cli/build/sandbox.ts";
import { blocksOf, pages } from "../docs/blocks.ts";
import { installWith, runSuite } from "./installed.ts";

sandboxTest("the npm package installs with no network or script, and works there", async (box) => {
  const cwd = box.folder("project");
  const env = { DATAGEN_CACHE: box.path("cache"), npm_config_cache: box.path("npm") };
  const options = { cwd, env };
  Deno.writeTextFileSync(join(cwd, "package.json"), "{}");
  await installWith("npm", cwd, {
    ...env,
    npm_config_offline: "true",
    npm_config_ignore_scripts: "true",
  });

  cpSync(join(import.meta.dirname!, "node"), cwd, { recursive: true });
  await runSuite("node", ["--test", "--test-timeout=240000", "functions.mjs"], options);

  const [example] = pages().flatMap((page) => blocksOf(page))
    .filter(({ language, text }) => language === "js" && text.includes('from "datagen"'));
  const printed = await runTool("node", ["--input-type=module", "-e", example.text], options);
  assert.match(printed, /^\[ 8, 256, 1 \] -?\d.*\n(\[ 64, 256, 1 \]\n){3}$/);

  Deno.writeTextFileSync(
    join(cwd, "typed.ts"),
    `import { batches, generate } from "datagen";
    const { data } = await generate("a.yaml", { seed: 1n });
    if (data.dtype === "int64") data.data satisfies BigInt64Array;
    // @ts-expect-error: a rank is a number.
    batches({}, { rank: "0" });`,
  );
  await runTool(Deno.execPath(), ["check", "--no-lock", "typed.ts"], options);
});
