/** A column of any type as text. It is read a row group at a time, by hyparquet's own decoders. */
import { type FileMetaData, parquetReadObjects, parquetSchema, type SchemaTree } from "hyparquet";
import type { Region } from "../input.ts";
import { timestampText } from "../table.ts";
import { CODECS } from "./pages.ts";

function isZoned({ element: { logical_type: type }, children }: SchemaTree): boolean {
  return type?.type === "TIMESTAMP" ? type.isAdjustedToUTC : children.some(isZoned);
}

export async function* textsOf(
  region: Region,
  metadata: FileMetaData,
  name: string,
): AsyncGenerator<string[]> {
  const column = parquetSchema(metadata).children.find(({ element }) => element.name === name)!;
  const zoned = isZoned(column);
  const options = {
    file: {
      byteLength: region.size,
      slice: (start: number, end = region.size): ArrayBuffer =>
        new Uint8Array(region.read(start, end - start, `column "${name}"`)).buffer,
    },
    metadata,
    columns: [name],
    compressors: CODECS,
    parsers: { timestampFromMicroseconds: (time: bigint): string => timestampText(time, zoned) },
  };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const rows = await parquetReadObjects({ ...options, rowStart, rowEnd });
    yield rows.map((row) => String(row[name] ?? ""));
    rowStart = rowEnd;
  }
}
