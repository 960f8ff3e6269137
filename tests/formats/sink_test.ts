import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { InputError, RunError } from "../../lib/errors.ts";
import { utf8 } from "../../lib/formats/bytes.ts";
import { isDevice, openFile, PipeClosed } from "../../lib/formats/sink.ts";
import { writeFailure } from "../../lib/formats/sink/io.ts";
import { inFolder } from "./support.ts";

const SINK = import.meta.resolve("../../lib/formats/sink.ts");
const list = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

async function begin(path: string, text: string) {
  const sink = await openFile(path);
  await sink.write(utf8(text));
  return sink;
}

function spawn(code: string) {
  const args = ["eval", `import * as sinks from "${SINK}"; ${code}`];
  return new Deno.Command(Deno.execPath(), { args, stdout: "piped" }).spawn();
}

Deno.test("a file appears only when renamed, with its digest", () =>
  inFolder(async (folder) => {
    const path = `${folder}/a/b/x`;
    const sink = await begin(path, "hello");
    assert.deepEqual(await sink.close(), { sha256: sha256("hello"), bytes: 5 });
    assert.match(list(`${folder}/a/b`).join(), /^\.datagen-[^,]*$/);
    sink.rename();
    sink.discard();
    assert.deepEqual(list(`${folder}/a/b`), ["x"]);
    assert.equal(Deno.readTextFileSync(path), "hello");
    const unhashed = await openFile(path, { hash: false });
    assert.deepEqual(await unhashed.commit(), { sha256: "", bytes: 0 });
  }));

Deno.test("the digest follows a patch", () =>
  inFolder(async (folder) => {
    const sink = await begin(`${folder}/x`, "hello");
    await sink.patch!(0, utf8("J"));
    await sink.write(utf8("!"));
    assert.deepEqual(await sink.commit(), { sha256: sha256("Jello!"), bytes: 6 });
  }));

Deno.test("a discarded file leaves the earlier one, and a committed one takes its mode", () =>
  inFolder(async (folder) => {
    const path = `${folder}/x`;
    Deno.writeTextFileSync(path, "old", { mode: 0o600 });
    (await begin(path, "new")).discard();
    assert.deepEqual([list(folder), Deno.readTextFileSync(path)], [["x"], "old"]);
    await (await begin(path, "new")).commit();
    assert.equal(Deno.statSync(path).mode! & 0o777, 0o600);
  }));

Deno.test("a file is replaced in one step, so a reader of the earlier one keeps all of it", () =>
  inFolder(async (folder) => {
    const path = `${folder}/x`;
    Deno.writeTextFileSync(path, "old");
    const reader = Deno.openSync(path);
    await (await begin(path, "newer")).commit();
    assert.equal(await new Response(reader.readable).text(), "old");
    assert.equal(Deno.readTextFileSync(path), "newer");
  }));

Deno.test("two runs to one path leave one whole file", () =>
  inFolder(async (folder) => {
    const path = `${folder}/x`;
    const first = await begin(path, "first");
    await first.close();
    await (await begin(path, "the second")).commit();
    first.rename();
    assert.deepEqual([list(folder), Deno.readTextFileSync(path)], [["x"], "first"]);
  }));

Deno.test("a temporary file is swept once its process is dead, and not before", () =>
  inFolder(async (folder) => {
    const child = spawn(
      `await sinks.openFile("${folder}/x"); console.log(); setInterval(() => {}, 1000);`,
    );
    const reader = child.stdout.getReader();
    await reader.read();
    await (await begin(`${folder}/y`, "")).commit();
    const whileAlive = list(folder).length;
    child.kill("SIGKILL");
    await Promise.all([child.status, reader.cancel()]);
    await (await begin(`${folder}/y`, "")).commit();
    assert.deepEqual([whileAlive, list(folder)], [2, ["y"]]);
  }));

Deno.test("another host's temporary file is left until it has lain idle", () =>
  inFolder(async (folder) => {
    const [fresh, idle] = ["0", "1"].map((digit) => `.datagen-elsewhere-${digit.repeat(12)}.tmp`);
    for (const name of [fresh, idle]) Deno.writeTextFileSync(`${folder}/${name}`, "");
    Deno.utimeSync(`${folder}/${idle}`, 1e9, 1e9);
    await (await begin(`${folder}/x`, "")).commit();
    assert.deepEqual(list(folder), [fresh, "x"]);
  }));

Deno.test("a symbolic link is written through, even a dangling one", () =>
  inFolder(async (folder) => {
    Deno.symlinkSync("real/x", `${folder}/link`);
    await (await begin(`${folder}/link`, "hello")).commit();
    assert.equal(Deno.readLinkSync(`${folder}/link`), "real/x");
    assert.equal(Deno.readTextFileSync(`${folder}/real/x`), "hello");
  }));

Deno.test("a FIFO is written in place, as a pipe", () =>
  inFolder(async (folder) => {
    const path = `${folder}/fifo`;
    await new Deno.Command("mkfifo", { args: [path] }).output();
    assert.deepEqual([path, "/dev/null", folder].map(isDevice), [true, true, false]);
    const [reader, sink] = await Promise.all([Deno.open(path), begin(path, "hello")]);
    assert.equal(sink.patch, undefined);
    assert.equal(await reader.read(new Uint8Array(9)), 5);
    reader.close();
    await assert.rejects(sink.write(utf8("more")), PipeClosed);
    sink.discard();
    assert.ok(Deno.statSync(path).isFifo);
  }));

Deno.test("failures are explained", () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(`${folder}/file`, "");
    Deno.symlinkSync("loop", `${folder}/loop`);
    await assert.rejects(openFile(folder), InputError);
    await assert.rejects(openFile(`${folder}/file/x`), /a file stands where a folder is needed/);
    await assert.rejects(openFile(`${folder}/loop`), /links form a loop/);
    await assert.rejects(openFile(`${folder}/${"x".repeat(300)}`), /the name is too long/);
    const denied = writeFailure("x", new Error("Permission denied (os error 13): open '.tmp'"));
    assert.ok(denied instanceof RunError);
    assert.equal(denied.reason, "cannot write x: permission denied");
  }));

Deno.test("a full disk is named", { ignore: Deno.build.os !== "linux" }, async () => {
  const sink = await openFile("/dev/full");
  await assert.rejects(sink.write(utf8("x")), /^RunError: cannot write .*: the disk is full/);
  sink.discard();
});

Deno.test("stdout takes shared memory, and reports a closed pipe", async () => {
  const child = spawn(`
    const sink = sinks.openStdout(), bytes = new Uint8Array(new SharedArrayBuffer(1 << 20)).fill(7);
    try {
      while (true) await sink.write(bytes);
    } catch (error) {
      Deno.exit(error instanceof sinks.PipeClosed ? 42 : 1);
    }`);
  let length = 0;
  for await (const bytes of child.stdout) {
    assert.equal(bytes.at(-1), 7);
    if ((length += bytes.length) > 3 << 20) break;
  }
  assert.equal((await child.status).code, 42);
});
