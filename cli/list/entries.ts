/** All that `list` can find: targets, what formulas know, and the shipped configs. */
import { FUNCTION_GROUPS, FUNCTION_SYNONYMS, NAMES } from "../../lib/formula/mod.ts";
import { variantsIn } from "../../lib/registry/describe.ts";
import type { Registry } from "../../lib/registry/mod.ts";
import { embeddedConfigs } from "../embedded.ts";
import { grouped } from "./groups.ts";

export interface Entry {
  /** One word, which `describe` takes. */
  readonly name: string;
  readonly doc: string;
  readonly group: string;
  /** Other text that counts as its name. */
  readonly aliases?: readonly string[];
  /** Other text that counts as its description. */
  readonly details?: () => readonly string[];
}

export function targetEntries(registry: Registry): Entry[] {
  return grouped(registry.targets()).flatMap(([{ title }, targets]) =>
    targets.map((target) => ({
      name: target.name,
      doc: target.doc ?? "",
      group: title,
      aliases: [target.kind ?? "", ...target.aliases ?? []],
      details: () => variantsIn(target).flatMap(({ shapes }) => [...shapes.keys()]),
    }))
  );
}

export function formulaEntries(): Entry[] {
  const functions = Object.entries(FUNCTION_GROUPS).flatMap(([heading, members]) =>
    members.map(({ name, doc }) => {
      const synonyms = [...FUNCTION_SYNONYMS].filter(([, meant]) => meant === name);
      const details = (): string[] => [heading, ...synonyms.map(([word]) => word)];
      return { name: `${name}()`, doc, group: "Formula functions", details };
    })
  );
  const names = [...NAMES].map(([name, { doc }]) => ({ name, doc, group: "Formula names" }));
  return [...functions, ...names];
}

/** The configs that are no group's option. Each is described by the comment that opens it. */
export function configEntries(): Entry[] {
  const whole = [...embeddedConfigs()].filter(([path]) => path.split("/").length === 2);
  return whole.map(([name, text]) => {
    const comment = /^(#.*\n)*/.exec(text)![0].replace(/\s*^#\s*/gm, " ").trim();
    const [doc] = comment.split(/\.(?: |$)/);
    return { name, doc, group: "Example configs", details: () => [comment] };
  });
}
