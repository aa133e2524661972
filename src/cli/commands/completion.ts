import type { Command } from "../command.js";
import type { GlobalFlags } from "../flags.js";
import { complete } from "../interactive/complete.js";
import { SHELLS, type Shell } from "../interactive/shell-scripts.js";

export const completion: Command<GlobalFlags> = {
  name: "completion",
  summary: "print the script that gives bash, zsh or fish tab completion",
  description: "It completes commands, flags, environments and build ids, by asking agc each time.",
  arguments: [
    { usage: "<shell>", help: "the shell", choices: Object.keys(SHELLS) },
    { usage: "[words...]", help: "for the script's own use: print what the last of these words could become" },
  ],
  examples: [
    ['eval "$(agc completion bash)"', "in ~/.bashrc"],
    ['eval "$(agc completion zsh)"', "in ~/.zshrc"],
    ["agc completion fish | source", "in ~/.config/fish/config.fish"],
  ],
  async run({ args: [name, ...given], flags, commands, terminal }) {
    const shell = SHELLS[name as string] as Shell;
    if (given.length === 0) {
      terminal.write(shell.script);
      return 0;
    }
    const words = shell.words?.(given) ?? given;
    const { offers, paths } = await complete(words, await commands(), flags);
    terminal.write(`${[paths ?? "-", ...offers.map((offer) => shell.line(offer, words.at(-1) ?? ""))].join("\n")}\n`);
    return 0;
  },
};
