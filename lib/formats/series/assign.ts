/** Gives each of a table's columns its role. */
import { InputError } from "../../errors.ts";
import type { ReadingOptions } from "../read/options.ts";
import { type Column, requireSettled, type Table } from "../read/table.ts";
import { findId } from "./find_id.ts";
import {
  called,
  columnNamed,
  findLists,
  findTime,
  findValues,
  ID_NAMES,
  isList,
  type Named,
  requireValues,
  type Roles,
  SHAPE_SUFFIX,
} from "./roles.ts";
import { holdsDates } from "./times.ts";

function requireOneRole(ids: readonly Column[], rest: readonly (Column | undefined)[]): void {
  const all = [...ids, ...rest].filter((column) => column !== undefined);
  const twice = all.find((column, i) => all.indexOf(column) < i);
  if (!twice) return;
  throw new InputError(`column "${twice.name}" is named twice among id, time and values`);
}

/** Whether it is pandas' index, and has neither dates nor text. */
function countsLines({ aside, meaning, name }: Column): boolean {
  return !meaning && (aside === true || /^__index_level_\d+__$/.test(name));
}

export async function assignRoles(table: Table, named: Named & ReadingOptions): Promise<Roles> {
  const columnsOf = (names: readonly string[], key: string): Column[] =>
    names.map((name) => columnNamed(table, name, key));
  const givenIds = named.id == null ? undefined : columnsOf(named.id || [], "id");
  const givenValues = named.values ? columnsOf(named.values, "values") : undefined;
  const givenTime = named.time ? columnNamed(table, named.time, "time") : undefined;
  requireOneRole(givenIds ?? [], [givenTime, ...givenValues ?? []]);
  const kept = table.columns.filter((x) => !countsLines(x) && !x.name.endsWith(SHAPE_SUFFIX));
  requireSettled(kept);

  let free = kept.filter((x) => ![...givenIds ?? [], ...givenValues ?? [], givenTime].includes(x));
  const lists = givenValues?.filter(isList) ?? findLists(free);
  const singles = free.filter((column) => !isList(column));
  const ownTimes = lists.length > 0
    ? findTime(free.filter((x) => isList(x) && !lists.includes(x)))
    : undefined;
  const time = named.time == null ? ownTimes ?? findTime(singles) : givenTime;
  free = free.filter((column) => column !== time);

  const found = async (): Promise<Column | undefined> =>
    lists.length > 0 ? called(singles, [...ID_NAMES, "id"])[0] : await findId(table, free, time);
  const ids = givenIds ?? [await found()].filter((column) => column !== undefined);
  const values = givenValues ??
    (lists.length > 0 ? lists : findValues(free.filter((column) => !ids.includes(column))));
  requireValues(values, table);
  const misfit = [...ids, ...time && lists.length === 0 ? [time] : []].find(isList);
  if (misfit) {
    const key = [misfit === time ? "time" : "id"];
    throw new InputError(`column "${misfit.name}" holds lists`, { key });
  }

  // Times that are mere numbers are written back as they are, like any other column.
  const isCarried = (column: Column): boolean =>
    column === time
      ? !holdsDates(time, named) && isList(time) === lists.length > 0
      : kept.includes(column);
  const others = table.columns.filter((x) =>
    ids.includes(x) || (!values.includes(x) && isCarried(x))
  );
  return { ids, time, values, others };
}
