/** What `list` shows on a terminal. */
import type { Registry, Target } from "../../lib/registry/mod.ts";
import { table } from "../print.ts";
import { configEntries, type Entry } from "./entries.ts";
import { COMMON, grouped, OTHERS } from "./groups.ts";

const INDENT = "  ";
const FOOTER = `datagen list WORD      searches these, and what formulas know: try \`list formula\`
datagen list --all     shows every target by its full name
datagen describe NAME  gives parameters and an example`;

function wrapped(words: readonly string[], width: number): string {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(INDENT + word);
  }
  return lines.join("\n");
}

/** Names with their descriptions, which are cut at the edge of the screen. */
function rowsOf(entries: readonly Pick<Target, "name" | "doc">[], width: number): string {
  const lines = table(entries.map(({ name, doc = "" }) => [name, doc]), INDENT).split("\n");
  return lines.map((line, i) => {
    const room = Math.max(width, INDENT.length + entries[i].name.length + 2);
    return line.length > room ? `${line.slice(0, room - 1)}…` : line;
  }).join("\n");
}

function lastPart({ name }: Target): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** The last part of each name once, less those that are another's twin. */
function folded(targets: readonly Target[]): string[] {
  const names = new Set(targets.map(lastPart));
  return [...names].filter((name) => {
    const plain = name.replace(/^(Rand)?(Trunc)?/, "").replace(/_batch$/, "_seq");
    return plain === name || !names.has(plain);
  });
}

/** Every group in a few lines. */
export function overview(registry: Registry, width: number): string {
  const sections = grouped(registry.targets()).map(([group, targets]) => {
    const heading = group.twins ? `${group.title} (${group.twins})` : group.title;
    if (group === OTHERS) return `${heading}\n${rowsOf(targets, width)}`;
    if (group !== COMMON) return `${heading}\n${wrapped(folded(targets), width)}`;
    const short = targets.map((target) => ({ name: lastPart(target), doc: target.doc }));
    return `${heading}\n${rowsOf(short, width)}`;
  });
  const configs = configEntries().map(({ name }) => name.replace(/^conf\/|\.yaml$/g, ""));
  sections.push(`Example configs (conf/*.yaml)\n${wrapped(configs, width)}`);
  return `${sections.join("\n")}\n\n${FOOTER}`;
}

/** A line for each entry, under its group. The group of the first entry comes first. */
export function underHeadings(entries: readonly Entry[], width: number): string {
  const groups = Map.groupBy(entries, ({ group }) => group);
  return [...groups].map(([title, members]) => `${title}\n${rowsOf(members, width)}`).join("\n");
}
