/** What the docs test does with a page. */
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { isScalar, parseDocument, visit } from "yaml";
import { COMMANDS } from "../../cli/commands.ts";
import { type Block, proseOf, ROOT, writeBlock } from "./blocks.ts";
import { runIn, type Shell } from "./shell.ts";

/** Kinds of block that other suites run: tests/slurm, tests/executable, tests/packages and tests/peers. */
const RUN_ELSEWHERE = ["sh slurm", "sh checkout", "sh packages", "python"];

/** A command whose reader left, as `head` does, dies of SIGPIPE and has not failed. */
const STRICT = `set -Eo pipefail
trap 'for code in "\${PIPESTATUS[@]}"; do
  case $code in 0 | 141) ;; *) echo "exit $code near: $BASH_COMMAND" >&2; exit "$code" ;; esac
done' ERR
`;

const COMMAND_NAMES = COMMANDS.map(({ name }) => name).join("|");
const COMMAND_LINE = new RegExp(
  String.raw`(^|[|&;($]|run:) *(\w+=\S* +)*datagen +(${COMMAND_NAMES}|--?\w+)\b`,
);

function kindOf({ language, tag }: Block) {
  return `${language} ${tag}`.trim();
}

/** The `run:` steps of a CI recipe that call datagen. */
function recipeSteps({ language, path, text }: Block) {
  const steps: string[] = [];
  if (language !== "yaml" || (path && !path.startsWith(".github/"))) return steps;
  visit(parseDocument(text), {
    Pair(_, { key, value }) {
      if (String(key) === "run" && isScalar(value)) steps.push(String(value));
    },
  });
  return steps.filter((step) => step.split("\n").some((line) => COMMAND_LINE.test(line)));
}

/** The lines of blocks that call datagen, and that no test runs. */
export function unrunCommands(blocks: readonly Block[]) {
  return blocks.filter((block) => !["sh", "ts", ...RUN_ELSEWHERE].includes(kindOf(block)))
    .flatMap((block) => {
      const run = recipeSteps(block).join("\n");
      return block.text.split("\n")
        .filter((line) =>
          COMMAND_LINE.test(line) && !run.includes(line.replace(/^.*run: /, "").trim())
        )
        .map((line) => `${block.page}:${block.line}: ${line.trim()}`);
    });
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path: string) {
  const headings = [...proseOf(readFileSync(path, "utf8")).matchAll(/^#+ (.*)/gm)];
  const slugs = headings.map(([, text]) =>
    text.toLowerCase().replace(/\]\(.*?\)|[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-")
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

/** The relative links of the page at `path` that lead to no file, or to no heading. */
export function brokenLinks(path: string) {
  const prose = proseOf(readFileSync(path, "utf8")).replace(/`[^`]*`/g, "");
  const links = [...prose.matchAll(/(?:\]\(|\b(?:src|href)="|^\[.+\]: )([^\s)"]+)/gm)];
  return links.map(([, link]) => link).filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(path), decodeURIComponent(file)) : path;
    if (!existsSync(target)) return true;
    return !!anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor);
  });
}

async function succeed(shell: Shell, command: string[], what: string) {
  const { code, stderr } = await runIn(shell, command);
  assert.equal(code, 0, `${what} exits ${code}\n${stderr}`);
}

export function runScript(shell: Shell, script: string, what = script) {
  return succeed(shell, ["bash", "-c", STRICT + script], what);
}

function runProgram(shell: Shell, { line, text }: Block, what: string) {
  const { imports } = JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8"));
  const [config, program] = [join(shell.scratch, "program.json"), join(shell.cwd, `${line}.ts`)];
  const datagen = pathToFileURL(join(ROOT, "mod.ts")).href;
  const lock = { path: join(shell.scratch, "program.lock") };
  writeFileSync(lock.path, readFileSync(join(ROOT, "deno.lock")));
  writeFileSync(config, JSON.stringify({ imports: { ...imports, datagen }, lock }));
  writeFileSync(program, text);
  return succeed(shell, [Deno.execPath(), "run", "-qA", "--config", config, program], what);
}

/** Runs the blocks in order. They share the folder, and each has a process of its own. */
export async function runBlocks(shell: Shell, blocks: readonly Block[]) {
  for (const block of blocks) {
    const what = `${block.page}:${block.line}`;
    const kind = kindOf(block);
    if (block.language === "sh" && block.tag) {
      assert.ok(RUN_ELSEWHERE.includes(kind), `${what}: no test runs a block marked "${kind}"`);
    } else if (kind === "sh") await runScript(shell, block.text, what);
    else if (block.path) writeBlock(shell.cwd, block);
    else if (kind === "ts") await runProgram(shell, block, what);
    for (const step of recipeSteps(block)) {
      await runScript(shell, step.replace(/\$\{\{ matrix\.\w+ \}\}/g, "0"), what);
    }
  }
}
