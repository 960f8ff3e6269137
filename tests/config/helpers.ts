import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { composeJobs, type JobRequest, toPlain } from "../../lib/config/mod.ts";
import { InputError } from "../../lib/errors.ts";

export type Files = Record<string, string>;

/** The jobs of `config.yaml` among `files`, which are held in memory. */
export function jobsOf(
  files: string | Files,
  overrides: string[] = [],
  more: Partial<JobRequest> = {},
) {
  const embedded = new Map(
    Object.entries(typeof files === "string" ? { "config.yaml": files } : files),
  );
  return composeJobs({
    file: "config.yaml",
    configDir: null,
    embedded,
    overrides,
    warn() {},
    ...more,
  });
}

export function resolved(...args: Parameters<typeof jobsOf>) {
  return toPlain(jobsOf(...args)[0].resolve());
}

/** The exact value of one interpolation. */
export function valueOf(template: string, rest = "") {
  return jobsOf(`x: ${JSON.stringify(template)}\n${rest}`)[0].get(["x"]);
}

export function refuses(action: () => unknown, message: RegExp) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof InputError, String(error));
    assert.match(error.message, message);
    return true;
  });
}

/** Writes files to a fresh folder, which goes when it is disposed of. */
export function folderOf(files: Record<string, string | Uint8Array>) {
  const path = Deno.realPathSync(Deno.makeTempDirSync());
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(path, name)), { recursive: true });
    Deno.writeFileSync(
      join(path, name),
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}
