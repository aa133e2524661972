import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";

let servers = 0;

/** A bash with the prompt `$ ` on a real pseudo-terminal, in a sandbox. It needs tmux, and ends with the test. */
export function terminal(box, variables = {}) {
  const socket = join(box.home, `tmux-${servers++}`);
  // With no history file, bash writes nothing into the sandbox while that is being removed.
  const env = { ...box.env, LANG: "C.UTF-8", HISTFILE: "", ...variables };
  const tmux = (...args) => {
    const done = spawnSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args], { env, encoding: "utf8" });
    if (done.status !== 0) throw done.error ?? new Error(`tmux ${args[0]}: ${done.stderr}`);
    return done.stdout;
  };
  tmux("new-session", "-d", "-x", "120", "-y", "50", "-c", box.root, "env", "PS1=$ ", "bash", "--noprofile", "--norc");
  onTestFinished(() => void tmux("kill-server"));

  /** All that has been shown, with no colours and no spaces at the ends of lines. */
  const screen = () => tmux("capture-pane", "-p", "-J", "-S", "-").replace(/ +$/gm, "").trimEnd();
  /** Waits until the screen holds this text or matches this pattern, and gives the screen. */
  const see = (wanted) =>
    vi.waitFor(
      () => {
        const shown = screen();
        expect(shown).toMatch(wanted);
        return shown;
      },
      { timeout: 30_000, interval: 50 },
    );
  const type = (text) => void tmux("send-keys", "-l", "--", text);
  /** Keys by tmux's names: `Enter`, `Tab`, `Down`, `C-c`. */
  const press = (...keys) => void tmux("send-keys", ...keys);
  return {
    screen,
    see,
    type,
    press,
    enter(line) {
      type(line);
      press("Enter");
    },
  };
}
