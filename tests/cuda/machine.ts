/** datagen's bundle with the real CUDA provider, on a machine whose NVIDIA libraries are stand-ins. */
import { globSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundle } from "../../cli/build/bundle.ts";
import { copyNative, CUDA_FILES } from "../../cli/build/native.ts";
import { ROOT } from "../../cli/build/tools.ts";
import { buildStandIns, LIBRARIES } from "./stand_ins.ts";

export const PYTHON = Deno.env.get("DATAGEN_CUDA_PYTHON") ?? "";
const [wheel] = globSync(join(dirname(PYTHON), "../lib/python*/site-packages/onnxruntime/capi"));
if (!wheel) {
  throw new Error("Set DATAGEN_CUDA_PYTHON to a venv's Python with tests/cuda/requirements.txt");
}

/** Where the commands run. The provider stays out of Deno's cache, which other tests use. */
export const FOLDER = Deno.makeTempDirSync();
addEventListener("unload", () => rmSync(FOLDER, { recursive: true }));

export const STAND_INS = join(FOLDER, "libraries");
const APP = join(FOLDER, "app");
const LOG = join(FOLDER, "calls.log");

mkdirSync(STAND_INS);
await Promise.all([buildStandIns(wheel, STAND_INS), bundle(APP)]);
await copyNative(APP);
for (const name of CUDA_FILES) {
  rmSync(join(APP, name), { force: true });
  symlinkSync(join(wheel, name), join(APP, name));
}
symlinkSync(join(ROOT, "conf"), join(FOLDER, "conf"));

/** The environment of a machine that has every library but `lacking`. */
export function without(lacking: string) {
  const folder = Deno.makeTempDirSync({ dir: FOLDER });
  for (const name of Object.keys(LIBRARIES).filter((name) => name !== lacking)) {
    symlinkSync(join(STAND_INS, name), join(folder, name));
  }
  return { LD_LIBRARY_PATH: folder };
}

/** Runs a command line. `calls` gives the amounts that cudart.c noted for an event. */
export async function datagen(line: string, env: Record<string, string> = {}) {
  writeFileSync(LOG, "");
  const program = ["--config", join(APP, "deno.json"), join(APP, "main.js")];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...program, ...line.split(" ")],
    cwd: FOLDER,
    env: { LD_LIBRARY_PATH: STAND_INS, FAKE_CUDA_LOG: LOG, NO_COLOR: "1", ...env },
  }).output();
  const noted = readFileSync(LOG, "utf8").split("\n").map((entry) => entry.split(" "));
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
    calls: (event: string) => noted.filter(([name]) => name === event).map(([, n]) => Number(n)),
  };
}
