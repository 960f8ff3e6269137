import { didYouMean, InputError } from "../../errors.ts";
import type { WriteSpec } from "../format.ts";

/** The `columns` run key. It remembers the names it was asked about, to catch a misspelt one. */
export class Renames {
  readonly #wanted: Map<string, string | null>;
  readonly #known = new Set<string>();

  constructor({ columns, fields }: WriteSpec) {
    const wanted = new Map(columns);
    this.#wanted = wanted;
    const data = wanted.get("data");
    if (data === undefined || fields.some(({ name }) => name === "data")) return;
    // A preset can only speak of `data`. That stands for a run's one field, whatever its name,
    // and gives way to a field that is renamed to the same thing.
    const taken = columns.some(([from, to]) => from !== "data" && to !== null && to === data);
    const kept = fields.filter(({ name }) => wanted.get(name) !== null);
    if (!taken && kept.length !== 1) return;
    wanted.delete("data");
    if (!taken && !wanted.has(kept[0].name)) wanted.set(kept[0].name, data);
  }

  /** What `name` becomes: null if it is dropped, and `otherwise` if it isn't mentioned. */
  of(name: string, otherwise: string = name): string | null {
    this.#known.add(name);
    const to = this.#wanted.get(name);
    return to === undefined ? otherwise : to;
  }

  /** Throws if a rename names no column. Only a `step` or a dropped `timestamp` may be absent. */
  checkAllUsed(): void {
    for (const [from, to] of this.#wanted) {
      const key = ["columns", from];
      if (to === "") throw new InputError("a column needs a name", { key, hint: "null drops it" });
      const mayBeAbsent = from === "step" || (from === "timestamp" && !to);
      if (this.#known.has(from) || mayBeAbsent) continue;
      throw new InputError(`the table has no column "${from}"`, {
        key,
        hint: from === "timestamp"
          ? "set start and freq to add it"
          : didYouMean(from, this.#known) ?? `it has ${[...this.#known].slice(0, 20).join(", ")}`,
      });
    }
  }
}
