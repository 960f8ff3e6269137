/** Reads the manual's pages, for the tests that run what they show. */
import { globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dirname!, "../..");

export interface Block {
  /** The page's path from the root, and the line of the opening fence. */
  readonly page: string;
  readonly line: number;
  /** The first word after the fence, such as `sh`. */
  readonly language: string;
  /** The rest, such as `slurm` or `checkout`; empty where there is none. */
  readonly tag: string;
  /** The file that the block is, where its first line is `# path.yaml` or `// path.ts`. */
  readonly path?: string;
  readonly text: string;
}

const FENCED = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^ *\2 *$/gm;
const PATH_LINE = /^(?:#|\/\/) ([\w./-]+\.(?:ya?ml|ts))\n/;

/** README.md and the pages under docs/, as paths from the root. */
export function pages() {
  return globSync(["README.md", "docs/**/*.md"], { cwd: ROOT }).sort();
}

export function readPage(page: string) {
  return readFileSync(join(ROOT, page), "utf8");
}

/** The fenced blocks of a page, in order. */
export function blocksOf(page: string, markdown = readPage(page)): Block[] {
  return [...markdown.matchAll(FENCED)].map(({ 1: indent, 3: info, 4: body, index }) => {
    const [language, ...tags] = info.trim().split(/\s+/);
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const line = markdown.slice(0, index).split("\n").length;
    return { page, line, language, tag: tags.join(" "), path: PATH_LINE.exec(text)?.[1], text };
  });
}

/** The Markdown with its fenced blocks blanked, line for line. */
export function proseOf(markdown: string) {
  return markdown.replace(FENCED, (block) => block.replace(/.+/g, ""));
}

/** Writes a block that has a `path` under `folder`. */
export function writeBlock(folder: string, { path, text }: Block) {
  mkdirSync(dirname(join(folder, path!)), { recursive: true });
  writeFileSync(join(folder, path!), text);
}
