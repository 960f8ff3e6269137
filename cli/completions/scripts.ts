/**
 * Each script hands the line to `datagen __complete` as one word, and takes the answer as data. They
 * avoid `eval` and `compgen -W`, which would run what a file's name or a config's key holds.
 */

/** bash starts a new word at `=`, so the answer is put after `$2`, whatever it takes that to be. */
const BASH = `_datagen() {
  local answer
  COMPREPLY=()
  while IFS= read -r answer; do
    COMPREPLY+=("$2\${answer%%$'\\t'*}")
  done < <(command datagen __complete bash -- "\${COMP_LINE:0:COMP_POINT}" 2>/dev/null </dev/null)
  if [[ \${COMPREPLY[0]-} == *[=./] ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F _datagen datagen
`;

const ZSH = `#compdef datagen
_datagen() {
  local answer word doc
  local line="\${(j: :)words[1,CURRENT-1]} $QIPREFIX$PREFIX"
  local -a whole whole_shown partial partial_shown
  command datagen __complete zsh -- "$line" 2>/dev/null </dev/null | while IFS= read -r answer; do
    word=$PREFIX\${answer%%$'\\t'*} doc=\${answer#*$'\\t'}
    if [[ $word == *[=./] ]]; then
      partial+=("$word") partial_shown+=("$word\${doc:+  -- $doc}")
    else
      whole+=("$word") whole_shown+=("$word\${doc:+  -- $doc}")
    fi
  done
  compadd -Q -S '' -d partial_shown -a partial
  compadd -Q -d whole_shown -a whole
  (( $#whole + $#partial ))
}
# In a folder of $fpath this file is the function itself. Sourced, it registers the function.
if [[ $funcstack[1] == _datagen ]]; then _datagen "$@"; else compdef _datagen datagen; fi
`;

const FISH = `function __datagen_complete
    set -l line (commandline --current-process --cut-at-cursor | string collect)
    command datagen __complete fish -- "$line" 2>/dev/null </dev/null
end
complete --command datagen --no-files --arguments '(__datagen_complete)'
`;

export const SCRIPTS: Readonly<Record<string, string>> = { bash: BASH, zsh: ZSH, fish: FISH };
export const SHELLS: readonly string[] = Object.keys(SCRIPTS);
