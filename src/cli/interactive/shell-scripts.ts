// Each script asks `agc completion SHELL -- WORD...`, which prints the kind of paths that may be offered instead, if
// any, and then an offer a line.

import type { Offer } from "./complete.js";

export interface Shell {
  readonly script: string;
  /** The words as agc would get them, from those that the shell hands over. */
  words?(given: readonly string[]): string[];
  line(offer: Offer, word: string): string;
}

const HEAD = "# Completes agc's commands, flags, environments and build ids.";

const bash: Shell = {
  script: `${HEAD}
_agc() {
  local paths word
  COMPREPLY=()
  {
    read -r paths
    while IFS= read -r word; do COMPREPLY+=("$(printf %q "$word")"); done
  } < <(agc completion bash -- "\${COMP_WORDS[@]:1:COMP_CWORD-1}" "\${COMP_WORDS[COMP_CWORD]}" 2>/dev/null)
  case $paths in
    files) compopt -o default 2>/dev/null ;;
    folders) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
complete -F _agc agc
`,
  // bash breaks a word at each = and :, and replaces only what follows the last.
  words: (given) =>
    given
      .join("\0")
      .replace(/\0([=:]+)(?:\0|$)/g, "$1")
      .split("\0"),
  line: (offer, word) => offer.word.slice(word.search(/[^=:]*$/)),
};

const zsh: Shell = {
  script: `#compdef agc
${HEAD}
_agc() {
  local -a lines offers
  lines=("\${(@f)$(agc completion zsh -- "\${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
  offers=(\${lines[2,-1]})
  (( $#offers )) && _describe -V agc offers && return
  compset -P '--*='
  case $lines[1] in
    files) _files ;;
    folders) _files -/ ;;
  esac
}
if [[ $funcstack[1] == _agc ]]; then
  _agc "$@"
else
  (( $+functions[compdef] )) || { autoload -U compinit && compinit }
  compdef _agc agc
fi
`,
  line: ({ word, help }) => `${word.replace(/[\\:]/g, "\\$&")}${help ? `:${help}` : ""}`,
};

const fish: Shell = {
  script: `${HEAD}
function __agc_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -e words[1]
    set -l lines (agc completion fish -- $words "$word" 2>/dev/null)
    if set -q lines[2]
        printf '%s\\n' $lines[2..-1]
    else if test "$lines[1]" = files
        __fish_complete_path "$word"
    else if test "$lines[1]" = folders
        __fish_complete_directories "$word"
    end
end
complete -c agc -f -k -a '(__agc_complete)'
`,
  line: ({ word, help }) => (help ? `${word}\t${help}` : word),
};

export const SHELLS: Readonly<Record<string, Shell>> = { bash, zsh, fish };
