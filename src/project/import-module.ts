import { pathToFileURL } from "node:url";

/** A user's module. This file stays outside the bundle, which is loaded in a way that has no `import()`. */
export function importModule(absolute: string): Promise<Record<string, unknown>> {
  return import(pathToFileURL(absolute).href);
}
