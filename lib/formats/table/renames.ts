import { didYouMean, InputError } from "../../errors.ts";
import type { ColumnStyle, WriteSpec } from "../format.ts";
import type { Column } from "./table.ts";
import { styled } from "./texts.ts";

/** The `columns` run key. It remembers the names it was asked about, to catch a misspelt one. */
export class Renames {
  readonly #wanted = new Map<string, ColumnStyle | null>();
  readonly #known = new Set<string>();
  /** The fields that are not dropped. */
  readonly #kept: readonly string[];
  /** The field that has taken over the entry `data`. */
  #heir?: string;

  constructor({ columns, fields }: WriteSpec) {
    const wanted = this.#wanted;
    for (const [from, to] of columns) wanted.set(from, typeof to === "string" ? { name: to } : to);
    const kept = fields.map(({ name }) => name).filter((name) => wanted.get(name) !== null);
    this.#kept = kept;
    const data = wanted.get("data");
    if (data === undefined || fields.some(({ name }) => name === "data")) return;
    // A preset can only speak of `data`. That stands for a run's one field, whatever its name,
    // and gives way to a field that has, or is given, the same name.
    const others = [...wanted].filter(([from]) => from !== "data").map(([, to]) => to?.name);
    const unchanged = kept.filter((name) => wanted.get(name)?.name === undefined);
    const taken = data?.name !== undefined && [...others, ...unchanged].includes(data.name);
    if (!taken && kept.length !== 1) return;
    wanted.delete("data");
    const own = wanted.get(kept[0]);
    if (kept.length !== 1 || (taken && !unchanged.length)) return;
    if (!own) this.#heir = kept[0];
    wanted.set(kept[0], own ? { ...data, ...own, name: own.name ?? data?.name } : data);
  }

  /** Whether `columns` has an entry for `name`. */
  mentions(name: string): boolean {
    this.#known.add(name);
    return this.#wanted.has(name);
  }

  /** What `name` becomes: null if it is dropped, and `otherwise` if it isn't renamed. */
  of(name: string, otherwise: string = name): string | null {
    this.#known.add(name);
    const to = this.#wanted.get(name);
    return to === null ? null : to?.name ?? otherwise;
  }

  /** `column` with the format or labels of the first of the entries `names` that has any. */
  style(column: Column, ...names: string[]): Column {
    for (const name of names) {
      const from = name === this.#heir ? "data" : name;
      const result = styled(column, this.#wanted.get(name) ?? {}, from);
      if (result !== column) return result;
    }
    return column;
  }

  #hintFor(from: string, to?: string): string {
    if (from === "timestamp") return "set start and freq to add it";
    if (from === "data" && to !== undefined && this.#kept.length > 1) {
      const fields = this.#kept.slice(0, 20).join(", ");
      return `say which of ${fields} becomes ${to}, as in columns.${this.#kept[0]}=${to}`;
    }
    return didYouMean(from, this.#known) ?? `it has ${[...this.#known].slice(0, 20).join(", ")}`;
  }

  /** Throws if a rename names no column. Only a `step` or a dropped `timestamp` may be absent. */
  checkAllUsed(): void {
    for (const [from, to] of this.#wanted) {
      const key = ["columns", from];
      if (to?.name === "") {
        throw new InputError("a column needs a name", { key, hint: "null drops it" });
      }
      const mayBeAbsent = from === "step" || (from === "timestamp" && !to);
      if (this.#known.has(from) || mayBeAbsent) continue;
      const hint = this.#hintFor(from, to?.name);
      throw new InputError(`the table has no column "${from}"`, { key, hint });
    }
  }
}
