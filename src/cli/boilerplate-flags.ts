import type { Parameter } from "./command.js";

export const SOURCE_FLAGS: readonly Parameter[] = [
  { usage: "--bo_repo <source>", help: "a folder of boilerplates, or the git URL of one", complete: "folders" },
  { usage: "--bo-repo <source>", help: "the same", complete: "folders" },
];

export interface SourceFlags {
  readonly bo_repo?: string;
  readonly boRepo?: string;
}

export const HOME_VARIABLES: Readonly<Record<string, string>> = {
  AGC_HOME: "where boilerplates are installed, if not in ~/.agc",
};

export const SOURCE_VARIABLES: Readonly<Record<string, string>> = {
  AGC_BOIL: "the source of boilerplates, when no flag names one",
  ...HOME_VARIABLES,
};

export function repoOf(flags: SourceFlags): string | undefined {
  return flags.bo_repo ?? flags.boRepo;
}
