/** Other CPUs, by qemu. Debian: qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { PLATFORMS, runtimeOf } from "../../cli/build/platforms.ts";
import { runTool, withTempFolder } from "../../cli/build/tools.ts";

/** `sse4` is an x64 with no AVX and no fused multiply-add. */
export type Cpu = "sse4" | "arm64";

const ARM_LIBRARIES = "/usr/aarch64-linux-gnu/lib";

/** ONNX Runtime crashes where it finds the host's x64 entries instead. */
const ARM_CPU_INFO = `Features\t: fp asimd
CPU implementer\t: 0x41
CPU architecture: 8
CPU variant\t: 0x3
CPU part\t: 0xd0c
CPU revision\t: 1
`;

/** Lends `use` the words that go before a program of that CPU. */
function withEmulator<T>(cpu: Cpu, use: (emulator: string[]) => Promise<T>) {
  if (cpu === "sse4") return use(["qemu-x86_64", "-cpu", "Nehalem"]);
  if (!existsSync(ARM_LIBRARIES)) throw new Error("install Debian's libstdc++6-arm64-cross");
  return withTempFolder((root) => {
    Deno.symlinkSync(ARM_LIBRARIES, join(root, "lib"));
    Deno.mkdirSync(join(root, "proc"));
    const cores = Array.from(
      { length: navigator.hardwareConcurrency },
      (_, i) => `processor\t: ${i}\n${ARM_CPU_INFO}\n`,
    );
    Deno.writeTextFileSync(join(root, "proc/cpuinfo"), cores.join(""));
    return use(["qemu-aarch64", "-cpu", "neoverse-n1", "-L", root]);
  });
}

/**
 * Runs `deno ARGS` on that CPU, and returns its stdout. It needs no build: a script of the checkout
 * finds that CPU's ONNX Runtime. A start is slow, so put many jobs in one script.
 */
export async function emulateDeno(cpu: Cpu, args: string[], options: Deno.CommandOptions = {}) {
  const deno = cpu === "sse4" ? Deno.execPath() : await runtimeOf(PLATFORMS["linux-arm64"]);
  return await withEmulator(
    cpu,
    ([qemu, ...flags]) => runTool(qemu, [...flags, deno, ...args], options),
  );
}

/** Runs a built launcher on that CPU, and returns its stdout. Its script unpacks it, as ever. */
export function emulateBuild(
  cpu: Cpu,
  executable: string,
  args: string[],
  options: Deno.CommandOptions = {},
) {
  const head = Buffer.alloc(1 << 16);
  using file = Deno.openSync(executable);
  file.readSync(head);
  const length = Number(/datagen_start=' *(\d+)'/.exec(head.toString())![1]);
  return withEmulator(cpu, (emulator) => {
    const words = emulator.map((word) => `'${word}'`).join(" ");
    const script = head.toString("utf8", 0, length).replace(/^exec /m, `exec ${words} `);
    return runTool("sh", ["-c", script, executable, ...args], options);
  });
}
