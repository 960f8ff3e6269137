import { nodeZlib } from "../../builtins.ts";
import { InputError } from "../../errors.ts";
import { isFloat } from "../../tensor/dtype.ts";
import type { FieldSpec } from "../../tensor/tensor.ts";
import { concat, counting, FRESH, writeAll } from "../bytes.ts";
import { DEFLATE_BEST_RATIO, deflatePiece } from "../compress.ts";
import type { Encoded, Format, Scratch, Sink, Writer, WriteSpec } from "../format.ts";
import { entryName } from "../names.ts";
import { endedEarly, npyBody, npyChunkRows, npyHeader, refuseEndlessPipe } from "../npy.ts";
import { Spool } from "../sink/spool.ts";
import { codecOf, rowBytes, wholeShape } from "../spec.ts";
import { joinCrc } from "./crc.ts";
import { descriptor, directory, localHeader, OVERFLOW, type Sums, type ZipEntry } from "./zip.ts";

const NOTHING: Sums = { crc: 0, size: 0, packedSize: 0 };
/** An empty last block, which ends a deflate stream. */
const DEFLATE_END = [3, 0];

function isDeflated(spec: WriteSpec): boolean {
  return codecOf(spec, ["none", "deflate"]) === "deflate";
}

/** A float has NaN for its masked values; any other type needs its mask stored. */
function storesMask({ masked, dtype }: FieldSpec): boolean {
  return masked && !isFloat(dtype);
}

export function arraysOf({ fields }: WriteSpec): FieldSpec[] {
  return fields.flatMap((field): FieldSpec[] =>
    storesMask(field) ? [field, { ...field, name: `${field.name}_mask`, dtype: "bool" }] : [field]
  );
}

/** A piece of an entry, and its sums. */
function piece(bytes: Uint8Array, spec: WriteSpec, scratch: Scratch): [Uint8Array, Sums] {
  const packed = isDeflated(spec) ? deflatePiece(bytes, scratch, spec.portable) : bytes;
  return [packed, { crc: nodeZlib().crc32(bytes), size: bytes.length, packedSize: packed.length }];
}

function join(first: Sums, second: Sums): Sums {
  return {
    crc: joinCrc(first.crc, second.crc, second.size),
    size: first.size + second.size,
    packedSize: first.packedSize + second.packedSize,
  };
}

/**
 * An archive holds its arrays one after another, while chunks bring a piece of each. The first
 * array of a large run goes straight out, and the others wait in spools.
 */
async function writer(spec: WriteSpec, sink: Sink): Promise<Writer> {
  const out = counting(sink);
  const arrays = arraysOf(spec);
  const deflated = isDeflated(spec);
  const ending = Uint8Array.from(deflated ? DEFLATE_END : []);
  const spools = arrays.map(() => new Spool(sink.spoolFolder, arrays.length));
  const bodies = arrays.map(() => NOTHING);
  const promised = spec.rows ?? 0;
  const streaming = promised > npyChunkRows(spec);
  let written = 0;

  /** Array `i` as its npy header and its entry, given the sums of its body so far. */
  function entryOf(i: number, rows: number): [Uint8Array, ZipEntry] {
    const { name, dtype, shape } = arrays[i];
    const streamed = streaming && i === 0;
    const whole = wholeShape(spec, rows, shape);
    const [header, headerSums] = piece(npyHeader(dtype, whole), spec, FRESH);
    const withBody = join(headerSums, bodies[i]);
    const sums = join(withBody, { ...NOTHING, packedSize: ending.length });
    // A streamed entry must choose its width in advance, and deflate can add a little.
    const most = streamed ? 2 * rows * rowBytes(spec) : Math.max(sums.size, sums.packedSize);
    const wide = most >= OVERFLOW;
    const offset = streamed ? 0 : out.position;
    return [header, { name: `${entryName(name)}.npy`, deflated, streamed, wide, offset, sums }];
  }

  if (streaming) {
    const [header, entry] = entryOf(0, promised);
    await writeAll(out, [localHeader({ ...entry, sums: NOTHING }), header]);
  }
  return {
    async write({ rows, parts, note }: Encoded) {
      for (const [i, part] of parts.entries()) {
        const target = streaming && i === 0 ? out : spools[i];
        await target.write(part);
        bodies[i] = join(bodies[i], (note as Sums[])[i]);
      }
      written += rows;
    },
    async finish() {
      if (streaming && written !== promised) throw endedEarly(written, promised);
      const entries: ZipEntry[] = [];
      for (const [i, spool] of spools.entries()) {
        const [header, entry] = entryOf(i, written);
        if (entry.streamed) await writeAll(out, [ending, descriptor(entry)]);
        else {
          await out.write(concat([localHeader(entry), header]));
          await spool.drainTo(out);
          await out.write(ending);
        }
        entries.push(entry);
      }
      await out.write(directory(entries, out.position));
    },
    dispose: () => spools.forEach((spool) => spool.dispose()),
  };
}

export const format: Format = {
  check(spec) {
    isDeflated(spec);
    refuseEndlessPipe(spec);
    const names = arraysOf(spec).map(({ name }) => name);
    const clash = names.find((name, i) => names.indexOf(name) < i);
    if (clash === undefined) return;
    throw new InputError(`npz needs the name "${clash}" both for a field and for a mask`, {
      key: ["format"],
      hint: "rename the field, or use a table format, which has nulls",
    });
  },

  chunkRows: npyChunkRows,
  leastRowBytes: (spec) => rowBytes(spec) / (isDeflated(spec) ? DEFLATE_BEST_RATIO : 1),

  encoder(spec) {
    return Promise.resolve(({ rows, tensors }, scratch) => {
      const bodies = tensors.flatMap((tensor, i) => {
        const body = npyBody(tensor, scratch);
        if (!storesMask(spec.fields[i])) return [body];
        return [body, tensor.mask ?? scratch.take(tensor.data.length).fill(0)];
      });
      if (spec.bare) return { rows, parts: bodies };
      const pieces = bodies.map((bytes) => piece(bytes, spec, scratch));
      return {
        rows,
        parts: pieces.map(([bytes]) => bytes),
        note: pieces.map(([, sums]) => sums),
      };
    });
  },

  writer,
};
