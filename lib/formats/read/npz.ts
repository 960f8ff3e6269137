import { InputError } from "../../errors.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { sideBySide } from "../../tensor/rows.ts";
import { sameShape, type Tensor } from "../../tensor/tensor.ts";
import { type Contents, damaged, type Skipped, type StoredArray } from "./data_file.ts";
import type { Input } from "./input.ts";
import { contentsOf, storedArray } from "./npy.ts";
import { readNpyHeader } from "./npy_header.ts";
import { entryStream, zipEntries } from "./zip.ts";

async function* masking(
  values: AsyncIterable<Tensor>,
  masks: AsyncIterable<Tensor>,
): AsyncGenerator<Tensor> {
  for await (const [tensor, mask] of sideBySide([values, masks])) {
    yield { ...tensor, mask: mask.data as Uint8Array };
  }
}

/** Joins each array to its mask, where the next one is that: `NAME_mask`, as the writer stores it. */
function joinMasks(arrays: readonly StoredArray[], fortran: ReadonlySet<string>): StoredArray[] {
  const joined: StoredArray[] = [];
  for (let i = 0; i < arrays.length; i++) {
    const array = arrays[i];
    const { field, shape } = array;
    const mask = arrays.at(i + 1);
    const isMask = mask?.field.name === `${field.name}_mask` && mask.field.dtype === "bool" &&
      sameShape(mask.shape, shape) && !isFloat(field.dtype) &&
      fortran.has(field.name) === fortran.has(mask.field.name);
    if (!isMask) {
      joined.push(array);
      continue;
    }
    joined.push({
      field: { ...field, masked: true },
      shape,
      values: () => masking(array.values(), mask.values()),
      rows: (count) => masking(array.rows(count), mask.rows(count)),
    });
    i += 1;
  }
  return joined;
}

export async function read(input: Input): Promise<Contents> {
  const arrays: StoredArray[] = [];
  const skipped: Skipped[] = [];
  const names = new Set<string>();
  const fortran = new Set<string>();
  for (const entry of zipEntries(await input.seekable())) {
    if (entry.name.endsWith(".pkl")) {
      throw new InputError(`it holds the pickle "${entry.name}", and pickles are never loaded`);
    }
    if (!entry.name.endsWith(".npy")) {
      skipped.push({ name: entry.name, type: "not an array" });
      continue;
    }
    const name = entry.name.slice(0, -".npy".length);
    if (names.has(name)) throw damaged(`it has two arrays named "${name}"`);
    names.add(name);
    const header = await readNpyHeader(entryStream(entry));
    const { dtype, type } = header;
    if (header.fortran) fortran.add(name);
    if (!dtype) skipped.push({ name, type });
    else {
      arrays.push(storedArray(name, { ...header, dtype }, {
        size: entry.size,
        stream: () => entryStream(entry),
        seekable: () => input.spool(entryStream(entry)),
      }));
    }
  }
  return contentsOf(joinMasks(arrays, fortran), skipped);
}
