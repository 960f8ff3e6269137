/** `deno task build`: writes the executable to `dist/`. */
import { join } from "node:path";
import { buildCommand, buildExecutable, type BuildOptions, FILE_NAME } from "./executable.ts";
import { ROOT, runTask } from "./tools.ts";

const options = buildCommand("build").parse().opts<BuildOptions>();
await runTask(() => buildExecutable(join(ROOT, "dist", FILE_NAME), options));
