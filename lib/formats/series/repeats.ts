/** Refuses a series that has one time twice. */
import { InputError } from "../../errors.ts";
import { spell } from "../read/meanings.ts";
import type { Table } from "../read/table.ts";
import type { LineSource } from "./lines.ts";
import { isText, type Roles, spellNames } from "./roles.ts";

function hintFor({ ids, others }: Roles): string {
  const further = others.filter((column) => isText(column) && !ids.includes(column));
  if (ids.length > 0 && further.length === 0) return "remove one of the two lines";
  const example = further.length > 0 ? `[${spellNames([...ids, ...further])}]` : "COLUMN";
  return `remove one of the two lines, or name what tells the series apart, as in id: ${example}`;
}

/** The error for the second line at which the series `number` has `time`. */
export async function repeatError(
  table: Table,
  source: LineSource,
  roles: Roles,
  { number, time }: { number: number; time: number },
): Promise<InputError> {
  const rows: number[] = [];
  let subject = "the series";
  for await (const lines of source.read({ values: false, others: roles.ids })) {
    for (const [line, series] of lines.series.entries()) {
      if (series !== number || lines.times[line] !== time) continue;
      rows.push(lines.rowOf(line));
      const id = roles.ids.map(({ meaning }, i) => spell(lines.others[i].data[line], meaning));
      if (id.length > 0) subject = `series "${id.join(", ")}"`;
    }
    if (rows.length > 1) break;
  }
  const { line } = await table.locate(rows[0]);
  const first = line === undefined ? `in row ${rows[0] + 1}` : `on line ${line}`;
  const shown = spell(time, source.dates());
  return new InputError(`${subject} repeats the time ${shown}, which it first has ${first}`, {
    place: await table.locate(rows[1]),
    hint: hintFor(roles),
  });
}
