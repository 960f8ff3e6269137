/**
 * Compiles each AssemblyScript source `lib/**\/NAME.as.ts` to `NAME.wasm` beside it, but for
 * those that another imports.
 * With `--check` it writes nothing, and fails if a committed binary is not what its source gives.
 * Other arguments pick the sources whose path contains them.
 */
import asc from "assemblyscript/asc";
import { existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = join(import.meta.dirname!, "..", "..");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];

async function compile(source: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([source, "--baseDir", ROOT, "-o", "out", ...FLAGS], {
    writeFile: (_name: string, contents: Uint8Array | string): void => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw new Error(`Cannot compile ${source}:\n${stderr.toString()}`);
  return binary;
}

function importsOf(source: string): string[] {
  const found = readFileSync(join(ROOT, source), "utf8").matchAll(/from "(.+\.as)"/g);
  return [...found].map(([, path]) => join(dirname(source), `${path}.ts`));
}

const sources = globSync("lib/**/*.as.ts", { cwd: ROOT });
const imported = new Set(sources.flatMap(importsOf));
const words = Deno.args.filter((word) => word !== "--check");
for (const source of sources.filter((source) => !imported.has(source))) {
  if (words.length && !words.some((word) => source.includes(word))) continue;
  const target = join(ROOT, source.replace(/\.as\.ts$/, ".wasm"));
  const binary = await compile(source);
  if (!Deno.args.includes("--check")) writeFileSync(target, binary);
  else if (!existsSync(target) || !readFileSync(target).equals(binary)) {
    console.error(`${target} does not match its source: run \`deno task wasm\``);
    Deno.exitCode = 1;
  }
}
