import { format, secrets } from "../../index.js";
import type { Command } from "../command.js";
import { CONF_VARIABLES, type GlobalFlags, OVERLAY_FLAGS } from "../flags.js";
import { withoutInterruption } from "../signals.js";
import { KEY_VARIABLES } from "./secret.js";

interface Flags extends GlobalFlags {
  readonly out?: string;
  readonly git?: string;
}

export const reveal: Command<Flags> = {
  name: "reveal",
  summary: "write the current build with its real secrets into _revealed/",
  description: "It first checks that the build matches its sources, and exits 1 if not.",
  flags: [
    { usage: "--out <dir>", help: "write into this new folder instead", complete: "folders" },
    { usage: "--git <ref>", help: "take the sources and the build of this commit" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["AGC_AGE_KEY_FILE=~/prod.key agc reveal -e prod", "write _revealed/prod/<number>, to deploy from"],
    ["agc reveal -e prod --git v41 --out /run/rollback", "the build that was current at the tag v41"],
  ],
  variables: { ...CONF_VARIABLES, ...KEY_VARIABLES, EJSON_KEYDIR: "the folder of EJSON keys, if not /opt/ejson/keys" },
  async run({ project: open, conf, overlays, flags, terminal }) {
    const { git, out, env } = flags;
    const project = await open();
    const chosen = git !== undefined && env !== undefined && flags.conf === undefined ? env : await conf();
    const { verdict, written, warnings } = await withoutInterruption(() =>
      secrets.reveal(project, chosen, { git, out, overlays: overlays() }),
    );
    terminal.report(warnings);
    if (written) {
      if (!flags.quiet)
        terminal.write(`${verdict.id} -> ${format.path(written.folder)}: ${format.count(written.files, "file")}\n`);
      return 0;
    }
    const faults = format.faults(project, verdict);
    const hint = "only a commit that passes `agc check` can be revealed";
    terminal.report(
      git === undefined
        ? faults
        : faults.map(({ severity, message }) => ({ severity, message: `at \`${git}\`, ${message}`, hint })),
    );
    return 1;
  },
};
