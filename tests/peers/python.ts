/** The interpreter that has the peers of requirements.txt. */
export function python() {
  return Deno.env.get("DATAGEN_PYTHON") ?? "python3";
}

/** Runs Python with `args`, gives it `input` on stdin, and returns its stdout. */
export async function runPython(args: string[], input = "", cwd?: string) {
  const child = new Deno.Command(python(), {
    args,
    cwd,
    env: { ORT_DISABLE_TELEMETRY: "1", PYTHONDONTWRITEBYTECODE: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, stdout, stderr } = await child.output();
  await fed;
  if (!success) throw new Error(`Python failed:\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}
