import { findConf, format, projects, secrets } from "../../index.js";
import type { Command, Context } from "../command.js";
import { CHOICE_FLAGS, CONF_VARIABLES, type GlobalFlags, type ManyConfFlags } from "../flags.js";
import { askHidden } from "../prompts.js";
import { warnOn } from "../report.js";
import { withoutInterruption } from "../signals.js";

interface Flags extends GlobalFlags, ManyConfFlags {
  readonly out?: string;
  readonly recipient?: string[];
}

export const KEY_VARIABLES: Readonly<Record<string, string>> = {
  AGC_AGE_KEY_FILE: "a file of age keys",
  AGC_AGE_KEY: "age keys",
  SOPS_AGE_KEY_FILE: "a file of age keys; SOPS_AGE_KEY, SOPS_AGE_KEY_CMD and SOPS's keys.txt are read too",
};

const RECIPIENT_FLAG = { usage: "-r, --recipient <age1…>", help: "instead of those in the settings", repeatable: true };

const keygen: Command<Flags> = {
  name: "keygen",
  summary: "make an age key, and print its recipient",
  description: "The key goes where SOPS keeps its own, and `reveal` finds it there. No file is ever overwritten.",
  flags: [{ usage: "--out <file>", help: "write the key to this file instead", complete: "files" }],
  examples: [["agc secret keygen --out ~/prod.key", "make a key for production"]],
  async run({ flags, terminal }) {
    const { file, recipient } = await secrets.createKey(flags.out);
    terminal.say(`wrote the key to ${format.path(file)}: keep it out of git, and keep a copy`);
    terminal.write(`${recipient}\n`);
    return 0;
  },
};

const encrypt: Command<Flags> = {
  name: "encrypt",
  summary: "encrypt standard input, and print it as a !secret value",
  description: "One final newline is dropped. On a terminal it asks, and shows nothing of what is typed.",
  flags: [RECIPIENT_FLAG, ...CHOICE_FLAGS],
  examples: [
    ["agc secret encrypt -e prod", "type a password, for the recipients of prod"],
    ["agc secret encrypt -r age1… < tls.key", "encrypt a file's text for one recipient"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const { flags, terminal } = context;
    const recipients = flags.recipient ?? (await recipientsInSettings(context));
    const secret = terminal.interactive
      ? Buffer.from(await askHidden("The secret"))
      : withoutFinalNewline(Buffer.concat(await process.stdin.toArray()));
    if (secret.length === 0) warnOn(terminal)("the secret is empty");
    terminal.write(`${await secrets.encrypt(secret, recipients)}\n`);
    return 0;
  },
};

async function recipientsInSettings({ project: open, confs, choice }: Context<Flags>): Promise<string[]> {
  const project = await open();
  const byEnvironment = secrets.recipientsByEnvironment(project);
  const { all, select, names = [] } = choice() ?? {};
  if (!byEnvironment || (all && select === undefined))
    return secrets.recipientsOf(project, [...(byEnvironment?.keys() ?? [])]);
  // The settings may list an environment that has no conf yet.
  const named = names.map((name) =>
    byEnvironment.has(name) && !projects.confNames(project).includes(name) ? name : findConf(project, name).env,
  );
  const environments = named.length > 0 ? named : (await confs()).map(({ env }) => env);
  // One that has no recipients must not hide behind another that has.
  return [...new Set(environments.flatMap((env) => secrets.recipientsOf(project, [env])))];
}

function withoutFinalNewline(bytes: Buffer): Buffer {
  const newline = /\r?\n$/.exec(bytes.subarray(-2).toString("latin1"))?.[0] ?? "";
  return bytes.subarray(0, bytes.length - newline.length);
}

const rekey: Command<Flags> = {
  name: "rekey",
  summary: "encrypt every !secret value again, for the recipients in the settings",
  description: "It changes no other byte, and writes nothing unless it can decrypt every value.",
  flags: [RECIPIENT_FLAG, ...CHOICE_FLAGS],
  examples: [
    ["agc secret rekey", "after a recipient was added or removed"],
    ["agc secret rekey -e uat", "only the values that uat uses"],
  ],
  variables: KEY_VARIABLES,
  async run({ project, confs, choice, flags, terminal }) {
    const everything = !choice() || (flags.all && flags.select === undefined);
    const env = everything ? undefined : (await confs()).map((conf) => conf.env);
    const opened = await project();
    const files = await withoutInterruption(() => secrets.rekey(opened, { recipients: flags.recipient, env }));
    if (!flags.quiet)
      terminal.write(files.map(({ path, values }) => `${path}: ${format.count(values, "value")}\n`).join(""));
    terminal.say(
      files.length > 0 ? "the placeholders have changed: run `agc build --all`" : "there is no `!secret` value",
    );
    return 0;
  },
};

export const secret: Command = {
  name: "secret",
  summary: "make keys, and encrypt values for values files",
  examples: [["agc secret encrypt -e prod", "type a password, and get the value to paste"]],
  subcommands: [keygen, encrypt, rekey],
};
