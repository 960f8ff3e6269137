/** Reads a folder of parts as one file. */
import { basename } from "node:path";
import { InputError } from "../../../errors.ts";
import { cutTensors, sideBySide } from "../../../tensor/rows.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import { batchRows, type Contents } from "../data_file.ts";
import { Input } from "../input.ts";
import { explained, explaining, type Opened, openInput } from "../open.ts";
import type { ReadOptions } from "../options.ts";
import type { Table } from "../table.ts";
import { joinTables } from "./join.ts";
import { type Part, partsOf } from "./parts.ts";

interface OpenPart extends Part, Opened {
  rest(): void;
}

function joinArrays(parts: readonly OpenPart[]): Contents {
  const all = parts.map(({ found }) => found as Contents);
  const [{ fields, skipped }] = all;
  const odd = all.findIndex((other) => JSON.stringify(other.fields) !== JSON.stringify(fields));
  if (odd >= 0) {
    throw new InputError(`${parts[odd].path} has other arrays or shapes than ${parts[0].path}`);
  }
  return {
    fields,
    skipped,
    rows: all.some(({ rows }) => rows === null) ? null : all.reduce((sum, it) => sum + it.rows!, 0),
    async *batches(): AsyncGenerator<readonly Tensor[]> {
      for (const [i, { path, rest }] of parts.entries()) {
        yield* explaining(() => all[i].batches(), path);
        rest();
      }
    },
  };
}

/** datagen writes each field of an npy part as `part-N.FIELD.npy`. */
function joinFields(parts: readonly OpenPart[]): Contents {
  const fieldOf = ({ path }: Part): string =>
    /^part-[^.]*\.(.+)\.npy$/s.exec(basename(path))?.[1] ?? "";
  const groups = Map.groupBy(parts, fieldOf);
  if (groups.has("")) return joinArrays(parts);
  const each = [...groups.values()].map(joinArrays);
  const fields = [...groups.keys()].map((name, i) => ({ ...each[i].fields[0], name }));
  async function* tensorsOf({ batches }: Contents): AsyncGenerator<Tensor> {
    for await (const [tensor] of batches()) yield tensor;
  }
  const batches = (): AsyncIterable<Tensor[]> =>
    sideBySide(each.map((field) => cutTensors(tensorsOf(field), batchRows(fields))));
  return { fields, skipped: [], rows: each[0].rows, batches };
}

export async function openFolder(folder: string, options: ReadOptions): Promise<Opened> {
  const parts: OpenPart[] = [];
  const close = (): void => parts.forEach((part) => part.close());
  try {
    for (const part of partsOf(folder)) {
      const input = await Input.open(part.path);
      parts.push({
        ...part,
        ...await openInput(input, { ...options, isPart: true }),
        rest: () => input.rest(),
      });
      input.rest();
      const [first] = parts;
      const last = parts.at(-1)!;
      if (last.format === first.format) continue;
      throw new InputError(`the folder mixes formats: ${first.path} and ${last.path}`, {
        hint: "name one file, or a folder that holds only the parts of one table",
      });
    }
    if (!parts.length) throw new InputError("the folder holds no data file");
    const found = "columns" in parts[0].found
      ? joinTables(parts.map((part) => ({ ...part, table: part.found as Table })))
      : joinFields(parts);
    return { name: folder, format: parts[0].format, found, close };
  } catch (error) {
    close();
    throw explained(error, folder);
  }
}
