import { isAbsolute, join, parse, sep } from "node:path";
import process from "node:process";

/** An absolute path with `~` expanded and links followed as far as the path exists. */
export function absolutePath(path: string): string {
  const expanded = path.replace(
    /^~(?=$|[\\/])/,
    () => process.getBuiltinModule("node:os").homedir(),
  );
  const { root } = parse(expanded);
  // A part at a time, as `..` after a link leaves the link's target.
  return expanded.slice(root.length).split(sep).reduce((folder, part) => {
    try {
      return Deno.realPathSync(join(folder, part));
    } catch {
      return join(folder, part);
    }
  }, isAbsolute(expanded) ? root : Deno.cwd());
}

/** The path of a URL such as `file:///a%20b`, or of a path with percent escapes. */
export function urlPath(url: string): string {
  return url.replace(/^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?/i, "").replace(/[?#][^]*/, "")
    .replace(/(%[\da-f]{2})+/gi, (escapes) => {
      const bytes = Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16));
      return new TextDecoder().decode(bytes);
    });
}
