import { availableParallelism } from "node:os";
import { type DeviceReport, diagnose } from "../lib/engine/diagnose.ts";
import { VERSION } from "../lib/version.ts";
import { TOLERANCE } from "../lib/tensor/compare.ts";
import { print, table } from "./print.ts";

function status({ device, fault, disagrees }: DeviceReport): string {
  if (fault !== undefined) return `unavailable: ${fault.reason}`;
  if (device === "cpu") return `ok, ${availableParallelism()} threads`;
  if (disagrees?.length) {
    return `differs from the CPU by more than ${TOLERANCE} in ${disagrees.join(", ")}`;
  }
  return `ok, agrees with the CPU within ${TOLERANCE}`;
}

export function doctor(): void {
  const reports = diagnose();
  const [cpu, cuda] = reports;
  print(`datagen ${VERSION}, Deno ${Deno.version.deno}, ${Deno.build.target}`);
  print(table(reports.map((report) => [report.device, status(report)])));
  print(
    cuda.fault === undefined
      ? "device=auto takes cuda:0 for large jobs, and cpu for the others"
      : `device=auto takes cpu. For CUDA, ${cuda.fault.hint}`,
  );
  if (cpu.fault !== undefined || reports.some(({ disagrees }) => disagrees?.length)) {
    Deno.exitCode = 1;
  }
}
