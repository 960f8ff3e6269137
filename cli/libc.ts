const LIBRARIES: Partial<Record<typeof Deno.build.os, string>> = {
  darwin: "libSystem.B.dylib",
  windows: "ucrtbase.dll",
};

/** The system's C library, for `Deno.dlopen`. */
export const C_LIBRARY: string = LIBRARIES[Deno.build.os] ?? "libc.so.6";
