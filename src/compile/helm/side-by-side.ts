import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fail, LIMITS } from "../../diagnostics/index.js";

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly input: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface Outcome {
  readonly failed: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export const AT_ONCE = Math.min(Math.max(availableParallelism(), 8), 16);

/** A compile is synchronous, so it cannot wait for several programs. It waits for one Node, which does. */
const SUPERVISOR = `
const { execFile } = require("node:child_process");
const commands = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
const outcomes = [];
let started = 0;
function next() {
  const index = started++;
  if (index >= commands.length) return;
  const { program, args, input, env } = commands[index];
  const child = execFile(program, args, { env, maxBuffer: ${LIMITS.outputBytes} }, (error, stdout, stderr) => {
    outcomes[index] = { failed: !!error, stdout, stderr: stderr || (error ? "it ended with " + (error.signal ?? error.code) : "") };
    next();
  });
  child.stdin.on("error", () => {}).end(input);
}
for (let slot = 0; slot < ${AT_ONCE}; slot++) next();
process.once("beforeExit", () => process.stdout.write(JSON.stringify(outcomes)));
`;

/** Runs commands with no shell. Their input goes through pipes only. */
export function runSideBySide(commands: readonly Command[], cwd: string): Outcome[] {
  if (commands.length === 0) return [];
  const { status, signal, stdout, error } = spawnSync(process.execPath, ["-e", SUPERVISOR], {
    cwd,
    env: { ...process.env, NODE_OPTIONS: undefined },
    input: JSON.stringify(commands),
    encoding: "utf8",
    maxBuffer: 2 * LIMITS.outputBytes,
  });
  if (status !== 0)
    fail(`\`${commands[0]?.program}\` could not be run: ${error?.message ?? signal ?? `exit ${status}`}`);
  return JSON.parse(stdout) as Outcome[];
}
