import { join } from "node:path";
import { withTempFolder } from "../../../cli/build/tools.ts";

export interface RunOptions {
  env?: Record<string, string>;
  cwd?: string;
  input?: string;
  uid?: number;
}

/** A folder with a space in its name, and a way to run programs in it with nothing inherited. */
export class Sandbox {
  constructor(readonly root: string) {}

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  /** Makes a folder. */
  folder(...parts: string[]) {
    Deno.mkdirSync(this.path(...parts), { recursive: true });
    return this.path(...parts);
  }

  spawn(program: string, args: string[] = [], { env, cwd = this.root, uid }: RunOptions = {}) {
    return new Deno.Command(program, {
      args,
      cwd,
      uid,
      gid: uid,
      clearEnv: true,
      env: env ?? { HOME: this.folder("home"), PATH: this.folder("empty") },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async run(program: string, args: string[] = [], options: RunOptions = {}) {
    const child = this.spawn(program, args, options);
    const fed = new Blob([options.input ?? ""]).stream().pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    await fed;
    const decoder = new TextDecoder();
    return { code, bytes: stdout, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  }

  /** The folder of the one build in the home folder's cache. */
  unpacked() {
    const [build, ...others] = Deno.readDirSync(this.path("home/.cache/datagen"));
    if (others.length) throw new Error("the cache holds several builds");
    return this.path("home/.cache/datagen", build.name);
  }
}

export function sandboxTest(name: string, test: (box: Sandbox) => Promise<void>, ignore = false) {
  Deno.test(
    name,
    { ignore: ignore || Deno.build.os === "windows" },
    () =>
      withTempFolder(async (folder) => {
        await Deno.chmod(folder, 0o755);
        const box = new Sandbox(join(await Deno.realPath(folder), "a place"));
        box.folder();
        await test(box);
      }),
  );
}
