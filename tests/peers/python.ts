/** The interpreter that has the peers of requirements.txt. */
export function python() {
  return Deno.env.get("DATAGEN_PYTHON") ?? "python3";
}

/** The interpreter that has those of models_requirements.txt. */
export function modelsPython() {
  return Deno.env.get("DATAGEN_MODELS_PYTHON") ?? "python3";
}

/** Runs Python with `args`, gives it `input` on stdin, and returns its stdout. */
export function runPython(args: string[], input = "", cwd?: string) {
  return run(python(), args, input, cwd);
}

/** `runPython` with the peers of models_requirements.txt. */
export function runModels(args: string[], input = "") {
  return run(modelsPython(), args, input);
}

async function run(interpreter: string, args: string[], input: string, cwd?: string) {
  const child = new Deno.Command(interpreter, {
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
