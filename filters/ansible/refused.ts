import { AgcError } from "../../src/diagnostics/index.js";
import { type Native, native } from "../../src/template/index.js";

const REFUSAL = Symbol("Ansible can do this, and agc will not");
const SAME_BYTES = "and the same sources must give the same bytes";
const FILES = `it looks at the machine's files, ${SAME_BYTES}`;

/** What `ansible.builtin` has and agc will not, so that using it is an error that says why. */
export const REFUSED_FILTERS = refusing({
  password_hash: "its result depends on a random salt, and on the libraries of Ansible's machine",
  strftime: `it reads the clock or the time zone, ${SAME_BYTES}`,
  "expanduser expandvars": `it reads the user's settings, ${SAME_BYTES}`,
  "fileglob realpath": FILES,
  "vault unvault": "agc keeps secrets with `!secret` or SOPS",
});

export const REFUSED_TESTS = refusing({
  "directory is_dir file is_file link is_link exists link_exists same_file is_same_file mount is_mount": FILES,
});

export const REFUSED_FUNCTIONS = refusing({ now: `it reads the clock, ${SAME_BYTES}` });

export function refuse(message: string, hint?: string): never {
  throw new AgcError([{ severity: "error", message, hint }], { cause: REFUSAL });
}

/** Whether an error is one that Ansible would not have had. */
export function isRefusal(error: unknown): error is AgcError {
  return error instanceof AgcError && error.cause === REFUSAL;
}

function refusing(reasons: Record<string, string>): Record<string, Native> {
  const unsupported = (name: string, why: string): Native =>
    native(["*arguments", "**keywords"], () => refuse(`\`${name}\` is not supported: ${why}`));
  return Object.fromEntries(
    Object.entries(reasons).flatMap(([names, why]) => names.split(" ").map((name) => [name, unsupported(name, why)])),
  );
}
