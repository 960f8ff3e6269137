/** The systems that datagen is packaged for, and each one's official build of Deno. */
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { runTool } from "./tools.ts";

/** A system and a CPU, as Node names them. */
export interface System {
  readonly os: string;
  readonly cpu: string;
}

export interface Platform extends System {
  /** What `uname -sm` prints there, with a hyphen for the space. */
  readonly uname: string;
  /** The npm package that holds Deno. */
  readonly runtime: string;
  /** The wheel's platform tag. ONNX Runtime's library sets the oldest glibc and macOS. */
  readonly wheelTag: string;
}

export const PLATFORMS = {
  "linux-x64": {
    os: "linux",
    cpu: "x64",
    uname: "Linux-x86_64",
    runtime: "@deno/linux-x64-glibc",
    wheelTag: "manylinux_2_28_x86_64",
  },
  "linux-arm64": {
    os: "linux",
    cpu: "arm64",
    uname: "Linux-aarch64",
    runtime: "@deno/linux-arm64-glibc",
    wheelTag: "manylinux_2_28_aarch64",
  },
  "darwin-arm64": {
    os: "darwin",
    cpu: "arm64",
    uname: "Darwin-arm64",
    runtime: "@deno/darwin-arm64",
    wheelTag: "macosx_14_0_arm64",
  },
} as const satisfies Record<string, Platform>;

export type Target = keyof typeof PLATFORMS;

export const TARGETS = Object.keys(PLATFORMS) as readonly Target[];

export const HOST: System = { os: process.platform, cpu: process.arch };

export function isHost({ os, cpu }: System): boolean {
  return os === HOST.os && cpu === HOST.cpu;
}

/** The path of this version of Deno for `platform`. Deno downloads it once, into its own cache. */
export async function runtimeOf(platform: Platform): Promise<string> {
  const name = JSON.stringify(`npm:${platform.runtime}@${Deno.version.deno}/package.json`);
  const code = `import ${name} with { type: "json" }; console.log(import.meta.resolve(${name}));`;
  const url = await runTool(Deno.execPath(), ["eval", "--no-config", "--no-lock", code], {
    env: { DENO_NO_PACKAGE_JSON: "1" },
  });
  return join(dirname(fileURLToPath(url.trim())), "deno");
}
