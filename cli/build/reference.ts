/** Writes docs/reference.md from the registry. With `--check`, exits 1 if the page is stale. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { FUNCTION_GROUPS, NAMES, signatureOf } from "../../lib/formula/mod.ts";
import { createRegistry } from "../../lib/plan/registry.ts";
import { variantsIn } from "../../lib/registry/describe.ts";
import { type ParamInfo, paramsOf, type Registry, type Target } from "../../lib/registry/mod.ts";
import { defaultText, variantSections } from "../describe.ts";
import { tell } from "../print.ts";

// Aligning the tables would make the page several times as long.
const HEAD = `<!-- deno-fmt-ignore-file -->
<!-- Written by \`deno task reference\`. To change it, change the targets' declarations. -->

# Targets

Every \`_target_\`, by package and by kind. A full name is the heading's package, a dot and the name
in the table. The last parts of a name are enough where they fit only one target of the kind that is
expected. startorch's class names and module paths work too.

A parameter is shown with its default, or with its type where it has none. The required ones are
bold. \`datagen describe\` adds each parameter's type and meaning, the other names and an example:

\`\`\`sh
datagen list wave
datagen describe sequence.SineWave
\`\`\``;

/** Keeps text from being read as the table's or Markdown's own marks. */
function cell(text: string): string {
  return text.replace(/`[^`]*`|[*<\\]/g, (found) => found.length > 1 ? found : `\\${found}`)
    .replaceAll("|", "\\|");
}

function parameters(params: readonly ParamInfo[]): string {
  return params.map((param) => {
    if (param.default !== undefined) return cell(`\`${param.name}=${defaultText(param)}\``);
    const name = param.required ? `**\`${param.name}\`**` : `\`${param.name}\``;
    return `${name} (${cell(param.type.replaceAll(" generator", ""))})`;
  }).join(", ");
}

function packageOf({ name }: Target): string {
  return name.slice(0, name.lastIndexOf("."));
}

/** The target's row, and one for each of its factories and variants. */
function rowsOf(target: Target): string[][] {
  const name = `\`${target.name.slice(packageOf(target).length + 1)}\``;
  return [
    [name, cell(target.doc ?? ""), parameters(paramsOf(target))],
    ...Object.entries(target.factories ?? {}).map(([factory, signature]) => [
      `↳ \`_init_: ${factory}\``,
      cell(signature.doc ?? ""),
      parameters(paramsOf(signature)),
    ]),
    ...variantsIn(target).flatMap(variantSections).map(([heading, params]) => [
      `↳ ${heading.includes(":") ? `\`${heading}\`` : heading}`,
      "",
      parameters(params),
    ]),
  ];
}

function byName(a: string, b: string): number {
  return a < b ? -1 : 1;
}

function markdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function formulaSection(): string {
  const functions = Object.entries(FUNCTION_GROUPS).map(([heading, members]) => {
    const rows = members.map((called) => [`\`${signatureOf(called)}\``, cell(called.doc)]);
    return markdownTable([heading, "Gives"], rows);
  });
  const names = [...NAMES].map(([name, { doc }]) => [`\`${name}\``, cell(doc)]);
  const head =
    "## Formulas\n\nThe functions and names that a [formula](reference/formulas.md) knows.";
  return [head, ...functions, markdownTable(["Name", "Is"], names)].join("\n\n");
}

export function referencePage(registry: Registry): string {
  const targets = registry.targets().sort((a, b) => byName(a.name, b.name));
  const families = Map.groupBy(targets, (target) => {
    const place = packageOf(target);
    return place.endsWith(`.${target.kind}`) ? place : `${place} (${target.kind})`;
  });
  const headings = [...families.keys()].sort(byName);
  const contents = headings.map((heading) =>
    `- [${heading}](#${heading.replace(/[^\w ]/g, "").replaceAll(" ", "-")})`
  );
  const sections = headings.map((heading) => {
    const rows = families.get(heading)!.flatMap(rowsOf);
    return `## ${heading}\n\n${markdownTable(["Target", "Gives", "Parameters"], rows)}`;
  });
  contents.unshift("- [Formulas](#formulas)");
  return `${[HEAD, contents.join("\n"), formulaSection(), ...sections].join("\n\n")}\n`;
}

if (import.meta.main) {
  const { values: { check, output } } = parseArgs({
    args: Deno.args,
    options: {
      check: { type: "boolean" },
      output: { type: "string", default: join(import.meta.dirname!, "../../docs/reference.md") },
    },
  });
  const page = referencePage(createRegistry());
  if (!check) writeFileSync(output, page);
  else if (!existsSync(output) || readFileSync(output, "utf8") !== page) {
    tell(`${output} is stale; \`deno task reference\` writes it again`);
    Deno.exit(1);
  }
}
