import type { Parameter } from "./command.js";

export const CACHE_FLAG: Parameter = { usage: "--no-cache", help: "compile every module, changed or not" };

export const CACHE_VARIABLES: Readonly<Record<string, string>> = {
  AGC_NO_CACHE: "`1` is as --no-cache",
  XDG_CACHE_HOME: "where the record of what each module read is kept; the default is ~/.cache",
};
