import type { Command } from "../command.js";

/** POSIX sh, so bash and zsh take it too. The subshell keeps AGC_CONF and the loop's variable out of the caller's. */
const USING = `using() (
  if [ "$#" -lt 2 ]; then
    echo "usage: using ENV COMMAND..." >&2
    exit 2
  fi
  AGC_CONF="conf_$1.yaml"
  for ending in yml json jsonc; do
    if [ -f "conf_$1.$ending" ]; then AGC_CONF="conf_$1.$ending"; fi
  done
  export AGC_CONF
  shift
  "$@"
)
`;

export const shortcut: Command = {
  name: "shortcut",
  summary: "print the shell function `using`, which runs a command with AGC_CONF set",
  examples: [
    ['eval "$(agc shortcut)"', "define it, for example in ~/.bashrc"],
    ["using uat make build", "the same as AGC_CONF=conf_uat.yaml make build"],
  ],
  async run({ terminal }) {
    terminal.write(USING);
    return 0;
  },
};
