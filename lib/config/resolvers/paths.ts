import { homedir } from "node:os";
import { isAbsolute, join, parse, sep } from "node:path";

function followLinks(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return path;
  }
}

/** An absolute path with `~` expanded and links followed as far as the path exists. */
export function absolutePath(path: string): string {
  const expanded = path.replace(/^~(?=$|[\\/])/, () => homedir());
  const { root } = parse(expanded);
  const parts = expanded.slice(root.length).split(sep);
  let resolved = isAbsolute(expanded) ? root : Deno.cwd();
  // A part at a time, as `..` after a link leaves the link's target.
  for (const part of parts) resolved = followLinks(join(resolved, part));
  return resolved;
}

/** The path of a URL such as `file:///a%20b`, or of a path with percent escapes. */
export function urlPath(url: string): string {
  const withoutOrigin = url.replace(/^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?/i, "");
  const path = withoutOrigin.replace(/[?#][^]*/, "");
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return new TextDecoder().decode(bytes);
  });
}
