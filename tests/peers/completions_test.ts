/** Needs zsh and fish. Each script is installed as docs/reference/commands.md says. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { assertTyped, CASES, recorder, writeFiles } from "../cli/completions_cases.ts";
import { inShell, runIn } from "../docs/shell.ts";
import { python } from "./python.ts";

const TERMINAL = join(import.meta.dirname!, "terminal.py");
const ZSH = `datagen() { ${recorder('"$@"')}; }
zle-line-init() { print -n '<ready>' > /dev/tty; }; zle -N zle-line-init`;

const SETUPS = [
  {
    name: "zsh, from fpath",
    command: ["zsh", "-di"],
    startup: ".zshrc",
    text: `mkdir ~/.zfunc; datagen completions zsh > ~/.zfunc/_datagen
fpath=(~/.zfunc $fpath); autoload -U compinit; compinit -u\n${ZSH}`,
  },
  {
    name: "zsh, sourced",
    command: ["zsh", "-di"],
    startup: ".zshrc",
    text: `autoload -U compinit; compinit -u; source <(datagen completions zsh)\n${ZSH}`,
  },
  {
    name: "fish",
    command: ["fish", "-i", "-C", "source ~/start.fish"],
    startup: "start.fish",
    // Without the second folder, fish starts to read every man page in the background.
    text: `mkdir -p ~/.config/fish/completions ~/.local/share/fish/generated_completions
datagen completions fish > ~/.config/fish/completions/datagen.fish
function datagen; ${recorder("$argv")}; end
function mark --on-event fish_prompt; echo '<ready>'; end`,
  },
];

for (const { name, command, startup, text } of SETUPS) {
  Deno.test(`${name}: completes as a user types`, () =>
    inShell(async (shell) => {
      writeFiles(shell);
      writeFileSync(join(shell.env.HOME, startup), text);
      Object.assign(shell.env, { TERM: "xterm", ZDOTDIR: shell.env.HOME });
      const lines = [...CASES.map(([typed]) => `datagen ${typed}`), "exit"].join("\n");
      const { code, stderr } = await runIn(shell, [python(), TERMINAL, ...command], lines);
      assert.equal(code, 0, stderr);
      assertTyped(shell);
    }));
}
