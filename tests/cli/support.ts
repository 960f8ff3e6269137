import { globSync, statSync } from "node:fs";
import { join } from "node:path";
import { selfCommand } from "../../cli/self.ts";

export { inFolder } from "../formats/support.ts";

export const DATAGEN = selfCommand();
export const CONF = join(import.meta.dirname!, "../../conf");

/** Starts datagen in `cwd`, behind the command `wrapper` if there is one. */
export function start(cwd: string, args: string[], wrapper: string[] = []) {
  const [command, ...rest] = [...wrapper, ...DATAGEN, ...args];
  return new Deno.Command(command, {
    args: rest,
    cwd,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function finish(child: Deno.ChildProcess, input: string | Uint8Array = "") {
  const fed = new Blob([input as BlobPart]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout: bytes, stderr } = await child.output();
  await fed;
  return {
    code,
    bytes,
    stdout: new TextDecoder().decode(bytes),
    stderr: new TextDecoder().decode(stderr),
  };
}

export function datagen(cwd: string, ...args: string[]) {
  return finish(start(cwd, args));
}

/** Every file under `folder`, hidden ones too, sorted. */
export function filesIn(folder: string) {
  return globSync(["**/*", "**/.*", "**/.*/*"], { cwd: folder })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile()).sort();
}

export async function waitFor(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 6000) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
