/** Field names are the user's text. These make them safe as parts of paths, reversibly. */

function escape(name: string, unsafe: RegExp): string {
  const percent = (char: string): string =>
    `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return name.replace(/%(?=[0-9A-F]{2})/g, percent).replace(unsafe, percent);
}

/** The FIELD of `x.FIELD.npy`: what some file system forbids is percent-encoded. */
export function safeFileName(field: string): string {
  return escape(field, /[\p{Cc}/\\:*?"<>|]/gu);
}

/** A field's name in a zip archive, less `.npy`. Unpacking it cannot leave the folder. */
export function entryName(field: string): string {
  const escapes = /(^|\/)\.{0,2}\/|^[a-z]:/i.test(field);
  return escape(field, escapes ? /[\p{Cc}\\/:]/gu : /[\p{Cc}\\]/gu);
}

/** The field whose `entryName` is `entry`. */
export function fieldName(entry: string): string {
  const field = entry.replace(
    /%([0-9A-F]{2})/g,
    (_, hex) => String.fromCharCode(parseInt(hex, 16)),
  );
  return entryName(field) === entry ? field : entry;
}
