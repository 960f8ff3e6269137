/** `deno task build`: writes the executable to `dist/`. */
import { Option } from "commander";
import { join } from "node:path";
import { buildCommand, buildExecutable, type BuildOptions, FILE_NAME } from "./executable.ts";
import { TARGETS } from "./platforms.ts";
import { ROOT, runTask } from "./tools.ts";

const target = new Option("--target <target>", "build dist/datagen-<target>, from npm's Deno")
  .choices(TARGETS).conflicts(["way", "cuda"]);
const options = buildCommand("build").addOption(target).parse().opts<BuildOptions>();
const name = options.target ? `datagen-${options.target}` : FILE_NAME;
await runTask(() => buildExecutable(join(ROOT, "dist", name), options));
