import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { writeLauncher } from "../../../cli/build/launcher.ts";
import { type Sandbox, sandboxTest } from "./sandbox.ts";

/** Stands in for Deno: runs the program that it is given, which is a shell script here. */
const RUNTIME = `#!/bin/sh
until [ "\${1##*/}" = main.js ]; do shift; done
exec /bin/sh "$@"`;
const BINARY = Uint8Array.from({ length: 100_000 }, (_, i) => i * 7);
const OK = { code: 0, stdout: "ran\n", stderr: "" };

async function launcher(box: Sandbox, program = "echo ran") {
  box.folder("app");
  Deno.writeTextFileSync(box.path("app/datagen"), RUNTIME);
  Deno.writeTextFileSync(box.path("app/main.js"), program);
  Deno.writeFileSync(box.path("app/library.so"), BINARY);
  await writeLauncher(box.path("app"), box.path("my datagen"));
  return box.path("my datagen");
}

async function outcome(box: Sandbox, ...args: Parameters<Sandbox["run"]>) {
  const { code, stdout, stderr } = await box.run(...args);
  return { code, stdout, stderr };
}

function assertWhole(folder: string) {
  assert.deepEqual(Deno.readFileSync(`${folder}/library.so`), BINARY);
  assert.deepEqual(readdirSync(folder).filter((name) => name.startsWith("unpack.")), []);
}

sandboxTest("arguments, stdin and the exit code pass through, cold and warm", async (box) => {
  const file = await launcher(box, `printf '[%s]' "$@"; /bin/cat; echo oops >&2; exit 7`);
  const args = ["a b", "", "*", "$HOME", "--", "-h", "x='1'\n"];
  for (let run = 0; run < 2; run++) {
    assert.deepEqual(await outcome(box, file, args, { input: "in" }), {
      code: 7,
      stdout: args.map((arg) => `[${arg}]`).join("") + "in",
      stderr: "oops\n",
    });
  }
});

sandboxTest("the program takes over the launcher's process, and so its signals", async (box) => {
  const child = box.spawn(await launcher(box, "echo $$; kill -TERM $$"));
  await child.stdin.close();
  const { stdout, signal } = await child.output();
  assert.deepEqual([Number(new TextDecoder().decode(stdout)), signal], [child.pid, "SIGTERM"]);
});

sandboxTest("the user's variables and umask are kept, and phoning home is off", async (box) => {
  const file = await launcher(
    box,
    `echo $work $file $at $names $PATH $(umask) $ORT_DISABLE_TELEMETRY $DENO_NO_UPDATE_CHECK $OTEL_DENO`,
  );
  const mine = { work: "a", file: "b", at: "c", names: "d", PATH: "/none", OTEL_DENO: "true" };
  const env = { ...mine, ORT_DISABLE_TELEMETRY: "0", HOME: box.folder("home") };
  const { stdout } = await box.run("/bin/sh", ["-c", 'umask 027; exec "$0"', file], { env });
  assert.equal(stdout, "a b c d /none 0027 1 1\n");
});

sandboxTest("it finds itself by a relative path, a link and PATH", async (box) => {
  await launcher(box, 'echo "$DATAGEN_EXECUTABLE"');
  Deno.symlinkSync("../my datagen", `${box.folder("bin")}/datagen`);
  const commands = {
    "'./my datagen'": `${box.root}/./my datagen`,
    "bin/datagen": box.path("bin/datagen"),
    "datagen": box.path("bin/datagen"),
  };
  for (const [i, [command, self]] of Object.entries(commands).entries()) {
    const env = { PATH: box.path("bin"), DATAGEN_CACHE: `cache ${i}` };
    assert.equal((await box.run("/bin/sh", ["-c", command], { env })).stdout, `${self}\n`);
    assert.ok(existsSync(box.path(`cache ${i}`)));
  }
});

sandboxTest("bash runs it too", async (box) => {
  assert.deepEqual(await outcome(box, "/bin/bash", ["--posix", await launcher(box)]), OK);
}, !existsSync("/bin/bash"));

for (const lock of ["with", "without"]) {
  sandboxTest(`eight first runs at once all work, ${lock} a lock`, async (box) => {
    const file = await launcher(box);
    if (lock === "without") {
      const script = Deno.readFileSync(file);
      script.set(
        new TextEncoder().encode("false"),
        new TextDecoder().decode(script).indexOf("flock"),
      );
      Deno.writeFileSync(file, script);
    }
    const runs = await Promise.all(Array.from({ length: 8 }, () => outcome(box, file)));
    assert.deepEqual(runs, Array(8).fill(OK));
    assertWhole(box.unpacked());
  });
}

sandboxTest("a warm run unpacks nothing, and a damaged cache is mended", async (box) => {
  const file = await launcher(box);
  await box.run(file);
  const folder = box.unpacked();
  const library = `${folder}/library.so`;
  const { ino } = Deno.statSync(library);
  await box.run(file);
  assert.equal(Deno.statSync(library).ino, ino);

  const damages = [
    () => Deno.removeSync(library),
    () => Deno.truncateSync(library, 10),
    () => Deno.writeTextFileSync(`${folder}/main.js`, "echo bad"),
    () => Deno.chmodSync(`${folder}/datagen`, 0o600),
    () => Deno.removeSync(`${folder}/stamp`),
    () =>
      ["main.js", "stamp"].forEach((name) => Deno.writeTextFileSync(`${folder}/${name}`, "x\n")),
    () => Deno.removeSync(box.path("home/.cache"), { recursive: true }),
  ];
  for (const damage of damages) {
    damage();
    assert.deepEqual(await outcome(box, file), OK, String(damage));
    assertWhole(folder);
  }
});

sandboxTest("another build gets another folder", async (box) => {
  await box.run(await launcher(box, "echo one"));
  assert.equal((await box.run(await launcher(box, "echo two"))).stdout, "two\n");
  assert.equal(readdirSync(box.path("home/.cache/datagen")).length, 2);
});

sandboxTest("a cut or altered executable says so, and runs nothing", async (box) => {
  const file = await launcher(box);
  const whole = Deno.readFileSync(file);
  for (const bytes of [whole.subarray(0, -1), whole.with(-5000, whole.at(-5000)! ^ 1)]) {
    Deno.writeFileSync(file, bytes);
    assert.deepEqual(await outcome(box, file), {
      code: 1,
      stdout: "",
      stderr: `datagen: ${file} is damaged: copy or install it again\n`,
    });
  }
});

sandboxTest("the cache is the first of its places that can be used", async (box) => {
  const file = await launcher(box, 'echo "${0%/*/*}"');
  const [HOME, TMPDIR] = [box.folder("home"), box.folder("tmp")];
  const shared = `${TMPDIR}/datagen-${Deno.uid()}`;
  const blocked = `${file}/below`;
  const cases: [Record<string, string>, string][] = [
    [{ DATAGEN_CACHE: box.path("own"), XDG_CACHE_HOME: box.path("xdg"), HOME }, box.path("own")],
    [{ XDG_CACHE_HOME: box.path("xdg"), HOME }, box.path("xdg/datagen")],
    [{ XDG_CACHE_HOME: blocked, HOME }, `${HOME}/.cache/datagen`],
    [{ HOME: box.path("missing"), TMPDIR }, shared],
    [{ TMPDIR }, shared],
  ];
  for (const [env, cache] of cases) {
    assert.deepEqual(await outcome(box, file, [], { env }), { ...OK, stdout: `${cache}\n` });
  }
  assert.equal(Deno.statSync(shared).mode! & 0o777, 0o700);

  const { code, stderr } = await box.run(file, [], { env: { DATAGEN_CACHE: blocked, HOME } });
  assert.equal(code, 1);
  assert.match(stderr, /cannot unpack itself\n.*my datagen.*\n {2}set DATAGEN_CACHE/);
});

sandboxTest("a read-only home is passed over", async (box) => {
  const file = await launcher(box);
  const env = { HOME: box.folder("home"), TMPDIR: box.folder("tmp") };
  Deno.chmodSync(env.HOME, 0o555);
  Deno.chmodSync(env.TMPDIR, 0o777);
  // Nothing is read-only to root.
  const uid = Deno.uid() === 0 ? 65534 : undefined;
  assert.deepEqual(await outcome(box, file, [], { env, uid }), OK);
  assert.deepEqual([readdirSync(env.HOME).length, readdirSync(env.TMPDIR).length], [0, 1]);
});

sandboxTest("files that the script could not unpack are refused", async (box) => {
  Deno.writeTextFileSync(`${box.folder("app")}/two words`, "x");
  await assert.rejects(launcher(box), /cannot pack "two words"/);
});

sandboxTest("too little address space is named, and enough is let through", async (box) => {
  const file = await launcher(box);
  const under = (limit: number) =>
    outcome(box, "/bin/sh", ["-c", `ulimit -v ${limit}; exec "$0"`, file]);
  const { code, stderr } = await under(16_000_000);
  assert.equal(code, 1);
  assert.match(stderr, /cannot start under ulimit -v 16000000.*\n.*ulimit -v unlimited/);
  assert.deepEqual(await under(34_000_000), OK);
});
