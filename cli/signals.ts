const SIGNALS = Deno.build.os === "windows" ? { SIGINT: 2 } : { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/**
 * A signal that aborts when the user or the system asks the process to end. Its listeners must clean
 * up before they return: the process then exits with the shell's code for that signal.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const [name, number] of Object.entries(SIGNALS)) {
    // Under `nohup` a hangup is to be ignored, and then stderr is no terminal.
    if (name === "SIGHUP" && !Deno.stderr.isTerminal()) continue;
    Deno.addSignalListener(name as Deno.Signal, () => {
      controller.abort();
      Deno.exit(128 + number);
    });
  }
  return controller.signal;
}
