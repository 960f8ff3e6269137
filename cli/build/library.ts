/** Stands in the bundle for `lib/engine/native/folder.ts`: the libraries lie beside its code. */
export function nativeFolder(): string {
  return import.meta.dirname!;
}
